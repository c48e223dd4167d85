import type { ReactNode } from "react";

/** What draws nothing, or passes for one space. Marks that are piled on a letter would draw over their neighbours. */
const UNSEEN = /( {2,}|^ | $|(?! )[\p{C}\p{Z}\p{DI}\u2800\ufffc]|(?<=\p{M}{2})\p{M})/u;
const RIGHT_TO_LEFT =
  /((?=\p{L})[\p{sc=Hebrew}\p{scx=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}](?: ?(?=[\p{L}\p{M}])[\p{sc=Hebrew}\p{scx=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}])*)/u;

function nameOf(unseen: string): string {
  if (unseen.startsWith(" ")) return unseen.length === 1 ? "space" : `${unseen.length} spaces`;
  return `U+${(unseen.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Each run of such words reads in its own direction, and moves nothing beside it. */
function withWordsIsolated(text: string): ReactNode {
  return text.split(RIGHT_TO_LEFT).map((part, index) => (index % 2 === 0 ? part : <bdi key={index}>{part}</bdi>));
}

/** Text that someone decides by. Every character shows, and numbers stay in the order in which they are stored. */
export function ExactText({ children, isQuoted }: { children: string; isQuoted?: boolean }): ReactNode {
  const quote = isQuoted && <span className="text-muted">"</span>;
  return (
    <span
      dir="ltr"
      className="inline-block max-w-full overflow-clip align-top wrap-anywhere [unicode-bidi:isolate-override]"
    >
      {quote}
      {children.split(UNSEEN).map((part, index) =>
        index % 2 === 0 ? (
          <span key={index}>{withWordsIsolated(part)}</span>
        ) : (
          <mark
            key={index}
            className="mx-px inline-block rounded border border-warn bg-warn-soft px-1 font-sans text-xs text-warn"
          >
            {nameOf(part)}
          </mark>
        ),
      )}
      {quote}
    </span>
  );
}
