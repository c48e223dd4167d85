import { Check, type LucideIcon, X } from "lucide-react";
import type { ReactNode } from "react";
import { ForeignText } from "../ui/foreign-text.tsx";
import { Badge } from "../ui/values.tsx";
import type { Consent } from "./steps.ts";

interface ListProps {
  title: string;
  icon: LucideIcon;
  scopes: (Consent["withheld"][number] & { isNew?: boolean })[];
  marksNew?: boolean;
}

function ScopeList({ title, icon: Icon, scopes, marksNew }: ListProps): ReactNode {
  if (scopes.length === 0) return null;
  return (
    <section className="grid grid-cols-1 gap-2">
      <h2 className="font-medium">{title}</h2>
      <ul aria-label={title} className="grid grid-cols-1 gap-2">
        {scopes.map(({ name, description, isNew }) => (
          <li key={name} className="flex items-start gap-2.5">
            <Icon aria-hidden className="mt-0.5 size-4 shrink-0 text-muted" />
            <div className="min-w-0 flex-1">
              <ForeignText>{description ?? name}</ForeignText>
              {description && <p className="font-mono text-xs text-muted">{name}</p>}
            </div>
            {marksNew && isNew && <Badge tone="accent">New</Badge>}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** New scopes are marked only beside ones that were given before, since at first they are all new. */
export function RequestedScopes({ consent: { scopes, withheld } }: { consent: Consent }): ReactNode {
  const marksNew = scopes.some(({ isNew }) => !isNew);
  return (
    <>
      <ScopeList title="It will be able to" icon={Check} scopes={scopes} marksNew={marksNew} />
      {scopes.length === 0 && <p>It will learn who you are, and gets no scopes.</p>}
      <ScopeList title="It asked for these too, but you cannot give them" icon={X} scopes={withheld} />
    </>
  );
}
