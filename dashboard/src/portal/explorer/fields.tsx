import type { ReactNode } from "react";
import { Card } from "../../ui/layout.tsx";
import { Mono } from "../../ui/values.tsx";
import { type ApiDocument, type Field, resolve, typeName } from "./document.ts";

/** The document marks code with backticks. */
export function Prose({ children = "" }: { children?: string | undefined }): ReactNode {
  return children.split("`").map((part, index) => (index % 2 ? <Mono key={index}>{part}</Mono> : part));
}

function Row({ document, field: { path, isRequired, schema } }: { document: ApiDocument; field: Field }): ReactNode {
  const { description, examples, default: fallback } = resolve(document, schema);
  const nameAt = path.lastIndexOf(".") + 1;
  const values = Object.entries({ Example: examples?.[0], Default: fallback }).filter(
    ([, value]) => value !== undefined,
  );
  return (
    <div className="grid grid-cols-1 gap-x-5 gap-y-1 border-t px-5 py-3 md:grid-cols-[16rem_minmax(0,1fr)]">
      <dt className="grid content-start gap-1 text-xs wrap-anywhere">
        <code>
          <span className="text-muted">{path.slice(0, nameAt)}</span>
          <wbr />
          <span className="font-semibold">
            {path.slice(nameAt)}
            {!isRequired && "?"}
          </span>
        </code>
        <code className="text-muted">{typeName(schema)}</code>
      </dt>
      <dd className="grid content-start gap-1">
        <p>
          <Prose>{description}</Prose>.
        </p>
        {values.map(([label, value]) => (
          <p key={label} className="text-xs text-muted">
            {label}: <code className="wrap-anywhere">{JSON.stringify(value)}</code>
          </p>
        ))}
      </dd>
    </div>
  );
}

/** A list and not a table, so that on a phone the meaning goes under the name rather than off the screen. */
export function Fields({
  title,
  document,
  fields,
}: {
  title: string;
  document: ApiDocument;
  fields: Field[];
}): ReactNode {
  if (fields.length === 0) return null;
  return (
    <Card
      title={title}
      about={fields.some(({ isRequired }) => !isRequired) ? "A ? marks one that can be absent." : undefined}
    >
      <dl>
        {fields.map((field, index) => (
          <Row key={index} document={document} field={field} />
        ))}
      </dl>
    </Card>
  );
}
