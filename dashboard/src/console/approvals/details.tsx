// Authorization details, whole. All that the agent wrote is in a box, so it cannot pass for another field or for our words.
import type { ReactNode } from "react";
import { ExactText } from "../../ui/exact-text.tsx";
import { countOf } from "../../ui/format.ts";

const mixesAlphabets = (text: string): boolean =>
  /\p{sc=Latin}/u.test(text) && /[\p{sc=Cyrillic}\p{sc=Greek}]/u.test(text);

function kindOf(value: unknown): string {
  if (typeof value === "string") return mixesAlphabets(value) ? "text that mixes alphabets" : "text";
  if (Array.isArray(value)) return `list of ${countOf(value.length, "item")}`;
  if (typeof value === "object" && value !== null) return `group of ${countOf(Object.keys(value).length, "field")}`;
  return typeof value === "number" ? "number" : value === null ? "no value" : "true or false";
}

/** Text is in quotes, which tells "120" from 120. */
export function Quoted({ children }: { children: string | number | boolean | null }): ReactNode {
  return (
    <div className="w-fit max-w-full rounded-md border border-edge bg-sunken px-2 py-1 font-mono">
      <ExactText isQuoted={typeof children === "string"}>{String(children)}</ExactText>
    </div>
  );
}

export function Fields({ of }: { of: object }): ReactNode {
  return (
    <dl className="grid grid-cols-1 gap-2">
      {(Object.entries(of) as [string, Parameters<typeof Quoted>[0]["children"] | object][]).map(
        ([key, value], index) => (
          <div key={key}>
            <dt className="mb-0.5 flex items-baseline justify-between gap-2 text-xs">
              {Array.isArray(of) ? (
                <span className="text-muted">Item {index + 1}</span>
              ) : (
                <code className="min-w-0 rounded bg-accent-soft px-1.5 py-0.5 font-semibold text-accent">
                  <ExactText>{key}</ExactText>
                </code>
              )}
              <span className="max-w-1/2 shrink-0 text-right text-muted">{kindOf(value)}</span>
            </dt>
            {typeof value === "object" && value !== null ? (
              <dd className="border-l-2 border-edge pt-1 pl-2.5 empty:border-0">
                {Object.keys(value).length > 0 && <Fields of={value} />}
              </dd>
            ) : (
              <dd>
                <Quoted>{value}</Quoted>
              </dd>
            )}
          </div>
        ),
      )}
    </dl>
  );
}

export function Actions({ details }: { details: object[] }): ReactNode {
  return details.map((detail, index) => (
    <div key={index} className="grid grid-cols-1 gap-2">
      <h3 className="font-medium">{details.length > 1 ? `Action ${index + 1} of ${details.length}` : "The action"}</h3>
      <Fields of={detail} />
    </div>
  ));
}
