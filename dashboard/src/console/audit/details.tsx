// An event's metadata in words. It has no schema, so whatever is not in the expected form is left to the JSON.
import { Fragment, type ReactNode } from "react";
import { Link } from "wouter";
import { personParty } from "../../../../core/people/parties.ts";
import type { AuditEvent } from "../../../../sdk/typescript/src/index.ts";
import { ForeignText } from "../../ui/foreign-text.tsx";
import { formatNumber } from "../../ui/format.ts";
import { Badge, Mono, Tags } from "../../ui/values.tsx";
import { Fields, Quoted } from "../approvals/details.tsx";
import { AgentLink } from "../names.tsx";
import { approvalStepOf } from "./approval-steps.ts";
import { endingOf } from "./grant-endings.ts";

const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

const textsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

const shown = (value: unknown): string => JSON.stringify(value ?? null);

function changesOf({ metadata: { changes } }: AuditEvent): string[] {
  return Object.entries(isObject(changes) ? changes : {}).map(([field, change]) =>
    isObject(change) ? `${field}: ${shown(change["from"])} → ${shown(change["to"])}` : field,
  );
}

function quotaOf({ metadata: { limitName, limit, current } }: AuditEvent): string | undefined {
  if (typeof limitName !== "string" || typeof limit !== "number" || typeof current !== "number") return undefined;
  return `${limitName}: ${formatNumber(current)} of ${formatNumber(limit)}`;
}

/** In a success, such as `secrets.resealed`, `count` is of something other than repeats. */
function timesOf({ outcome, metadata: { count } }: AuditEvent): string | undefined {
  return outcome === "failure" && typeof count === "number" ? `${formatNumber(count)} times` : undefined;
}

const isConsent = ({ action }: AuditEvent): boolean => action === "grant.created" || action === "grant.updated";

/** One line, for a table. */
export function summaryOf(event: AuditEvent): string {
  const { reason, route, clientName, scopes } = event.metadata;
  const given = isConsent(event) ? [...textsIn(scopes), clientName] : [];
  return textsIn([
    timesOf(event),
    approvalStepOf(event) ?? endingOf(event) ?? reason,
    route,
    quotaOf(event),
    ...changesOf(event),
    ...given,
  ]).join(", ");
}

/** An event about a person has no `agentId`. */
export function subjectOf({ agentId, metadata }: AuditEvent): string | null {
  return agentId ?? textOf(metadata["person"]) ?? null;
}

export function Party({ id, event }: { id: string | null; event: AuditEvent }): ReactNode {
  const isUnproven = id !== null && textsIn(event.metadata["unprovenActors"]).includes(id);
  return (
    <>
      <AgentLink id={id} />
      {isUnproven && (
        <span title="A delegator named this agent, which never authenticated">
          {" "}
          <Badge tone="warn">Unproven</Badge>
        </span>
      )}
    </>
  );
}

/** For `Facts`, which leaves out what is undefined. */
export function detailsOf(event: AuditEvent): Record<string, ReactNode> {
  const { metadata } = event;
  const changes = changesOf(event);
  function text(field: string, show: (value: string) => ReactNode): ReactNode {
    const value = textOf(metadata[field]);
    return value && show(value);
  }
  function chain(field: string): ReactNode {
    const ids = textsIn(metadata[field]);
    if (ids.length === 0) return undefined;
    return ids.map((id, index) => (
      <Fragment key={index}>
        {index > 0 && " → "}
        <Party id={id} event={event} />
      </Fragment>
    ));
  }
  const code = (value: string): ReactNode => <Mono>{value}</Mono>;
  const agent = (id: string): ReactNode => <AgentLink id={id} />;
  const token = (jti: string): ReactNode => (
    <Link href={`/audit?${new URLSearchParams({ jti })}`} title="Show this token's events" className="link">
      <Mono>{jti}</Mono>
    </Link>
  );
  return {
    Happened: approvalStepOf(event) ?? timesOf(event),
    Route: text("route", code),
    Reason: endingOf(event) ?? text("reason", code),
    Problem: text("problem", code),
    ...Object.fromEntries(
      Object.entries(Object(metadata["unverified"]) as object).map(([claim, value]) => [
        `Unverified ${claim}`,
        <ForeignText key={claim}>{textsIn([value].flat()).join(" ")}</ForeignText>,
      ]),
    ),
    Client: text("clientName", (name) => <ForeignText>{name}</ForeignText>),
    "Client ID": text("clientId", code),
    Resource: text("resource", code),
    ...(isConsent(event) && {
      Scopes: <Tags of={textsIn(metadata["scopes"])} />,
      "Codes go to": <Tags of={textsIn(metadata["redirectHosts"])} />,
      "Given by partner": text("partnerId", code),
    }),
    ...(approvalStepOf(event) && { Scopes: <Tags of={textsIn(metadata["scopes"])} /> }),
    Details: isObject(metadata["authorizationDetails"]) ? <Fields of={metadata["authorizationDetails"]} /> : undefined,
    "The agent's own words": text("bindingMessage", (message) => <Quoted>{message}</Quoted>),
    Approval: text("approvalId", code),
    Grant: text("grantId", code),
    Person: event.agentId === null ? undefined : text("person", agent),
    Sponsor: text("sponsorId", (id) => agent(personParty(id))),
    "Decided by": text("decidedBy", agent),
    Target: text("targetAgentId", agent),
    Used: quotaOf(event),
    "Most used by": text("topAgentId", agent),
    Changes: changes.length > 0 ? changes.map((change) => <div key={change}>{code(change)}</div>) : undefined,
    Chain: chain("chain"),
    "Caller's chain": chain("actorChain"),
    Token: text("jti", token) ?? text("chainId", token),
    "Parent token": text("parentJti", token),
  };
}
