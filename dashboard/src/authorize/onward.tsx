import type { ReactNode } from "react";
import { ForeignText } from "../ui/foreign-text.tsx";
import { Badge } from "../ui/values.tsx";
import type { Consent } from "./steps.ts";

const TITLE = "The server may also call these for you";

function Server({ of: { name, identifier } }: { of: NonNullable<Consent["resource"]> }): ReactNode {
  return (
    <strong className="font-medium">
      <ForeignText>{name ?? identifier}</ForeignText>
    </strong>
  );
}

/** New calls are marked only where something was given before, since at first they are all new. */
export function OnwardCalls({ consent: { onward = [], scopes } }: { consent: Consent }): ReactNode {
  if (onward.length === 0) return null;
  const marksNew = [...scopes, ...onward].some(({ isNew }) => !isNew);
  return (
    <section className="grid grid-cols-1 gap-2">
      <h2 className="font-medium">{TITLE}</h2>
      <ul aria-label={TITLE} className="grid grid-cols-1 gap-2">
        {onward.map(({ from, resource, scopes, isNew }) => (
          <li key={`${from.identifier} ${resource.identifier}`} className="rounded-lg border px-3 py-2.5">
            <div className="flex items-start justify-between gap-2">
              <p className="min-w-0">
                <Server of={from} /> may call <Server of={resource} />
              </p>
              {marksNew && isNew && <Badge tone="accent">New</Badge>}
            </div>
            {resource.name && <p className="text-xs text-muted">{resource.identifier}</p>}
            <ul className="mt-1.5 grid grid-cols-1 gap-1">
              {scopes.map(({ name, description }) => (
                <li key={name}>
                  {description && <ForeignText>{description}</ForeignText>}{" "}
                  <code className="text-xs text-muted">{name}</code>
                </li>
              ))}
            </ul>
          </li>
        ))}
      </ul>
    </section>
  );
}
