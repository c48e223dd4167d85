// Markdown as React elements, since the Content-Security-Policy allows no markup from strings.
import type { MarkedToken, Token, Tokens } from "marked";
import { createElement, Fragment, type ReactNode } from "react";
import { Link } from "wouter";
import { Code } from "../../ui/values.tsx";
import { addressOf } from "./addresses.ts";
import { hasPage } from "./pages.ts";

/** As GitHub makes them, which is what the pages' own links use. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w\- ]/g, "")
    .replaceAll(" ", "-");

/** A link to a file of source code has no page here, and stays text. */
function renderLink({ href, tokens }: Tokens.Link, page: string): ReactNode {
  const text = render(tokens, page);
  if (/^https?:\/\//.test(href))
    return (
      <a href={href} rel="noreferrer" className="link underline">
        {text}
      </a>
    );
  const { pathname, hash } = new URL(href, `${location.origin}/${page}`);
  if (!hasPage(pathname.slice(1))) return text;
  return (
    <Link href={addressOf(pathname.slice(1), hash)} className="link underline">
      {text}
    </Link>
  );
}

function renderTable({ header, rows }: Tokens.Table, page: string): ReactNode {
  return (
    <div className="card @container overflow-hidden">
      <table className="stacking w-full text-left">
        <thead className="bg-page text-xs text-muted">
          <tr>
            {header.map(({ tokens }, column) => (
              <th key={column} scope="col" className="px-3 py-2 font-medium">
                {render(tokens, page)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row} className="border-t">
              {cells.map(({ tokens }, column) => (
                <td
                  key={column}
                  data-label={column > 0 ? header[column]?.text : undefined}
                  className="px-3 py-2 align-top"
                >
                  <div>{render(tokens, page)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function renderToken(token: MarkedToken, page: string): ReactNode {
  switch (token.type) {
    case "heading": {
      const className = `mt-3 font-semibold ${token.depth <= 2 ? "text-lg" : "text-base"}`;
      return createElement(`h${token.depth}`, { id: anchorOf(token.text), className }, render(token.tokens, page));
    }
    case "paragraph":
      return <p>{render(token.tokens, page)}</p>;
    case "list":
      return createElement(
        token.ordered ? "ol" : "ul",
        {
          start: token.start || undefined,
          className: `space-y-1.5 pl-6 ${token.ordered ? "list-decimal" : "list-disc"}`,
        },
        render(token.items, page),
      );
    case "list_item":
      return <li>{render(token.tokens, page)}</li>;
    case "blockquote":
    case "strong":
    case "em":
    case "del":
      return createElement(token.type, {}, render(token.tokens, page));
    case "code":
      return <Code what="The example">{token.text}</Code>;
    case "codespan":
      return <code className="rounded bg-sunken px-1 py-0.5 text-xs">{token.text}</code>;
    case "link":
      return renderLink(token, page);
    case "table":
      return renderTable(token, page);
    case "text":
      return token.tokens ? render(token.tokens, page) : token.text;
    case "escape":
      return token.text;
    default:
      return null;
  }
}

/** `page` is where the tokens are from, which their links are relative to. */
export function render(tokens: Token[], page: string): ReactNode {
  return tokens.map((token, index) => <Fragment key={index}>{renderToken(token as MarkedToken, page)}</Fragment>);
}
