import { useQuery } from "@tanstack/react-query";
import { Lexer, type MarkedToken } from "marked";
import { type ReactNode, useEffect } from "react";
import { useLocationProperty } from "wouter/use-browser-location";
import { useFilters } from "../../data/filters.ts";
import { BackLink, Page } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { render } from "./markdown.tsx";
import { readPage } from "./pages.ts";

const INDEX = "docs/README.md";

function Article({ page, source }: { page: string; source: string }): ReactNode {
  const tokens = Lexer.lex(source) as MarkedToken[];
  const title = tokens.find((token) => token.type === "heading");
  const hash = useLocationProperty(() => location.hash);
  useEffect(() => void document.getElementById(hash.slice(1))?.scrollIntoView(), [hash]);
  return (
    <Page title={title?.text ?? "Docs"} above={page !== INDEX && <BackLink to="/docs">All docs</BackLink>}>
      <article className="grid max-w-4xl grid-cols-1 gap-3.5 leading-relaxed break-words">
        {render(
          tokens.filter((token) => token !== title),
          page,
        )}
      </article>
    </Page>
  );
}

export function Docs(): ReactNode {
  const page = useFilters().get("page") ?? INDEX;
  return (
    <Loaded query={useQuery({ queryKey: ["docs", page], queryFn: () => readPage(page), staleTime: Infinity })}>
      {(source) =>
        source === null ? (
          <Page title="Not found" above={<BackLink to="/docs">All docs</BackLink>}>
            <Empty title="There is no such page" />
          </Page>
        ) : (
          <Article key={page} page={page} source={source} />
        )
      }
    </Loaded>
  );
}
