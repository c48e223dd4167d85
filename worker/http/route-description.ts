import type * as z from "zod";
import type { Config } from "../../core/config.ts";
import type { COUNTERS } from "../../core/metrics.ts";
import type { CallRequest, InlineWork, Metering } from "../../durable-objects/organization/index.ts";

/**
 * How a route's caller is identified. The policy then decides on the last three. A `client` route is the login
 * itself, so its handler checks the client in the same hop that records the token.
 * A `browser` route is for this origin's own pages, and is the only kind on which a cookie counts. An `agent` route
 * takes an access token, which can also be a person's.
 */
export type Access = "public" | "browser" | "client" | "operator" | "agent" | "agent-or-client";

/** All of a route but its handler. The pipeline goes by it, and the OpenAPI document is made from it. */
export interface RouteDescription<A extends Access = Access, P = unknown, Q = unknown, B = unknown, R = unknown> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** As in OpenAPI: `/api/v1/agents/{id}`. */
  path: string;
  aliases?: string[];
  operationId: string;
  summary: string;
  description?: string;
  access: A;
  /** Where a setting turns the route off, it is a 404. */
  isEnabled?(config: Config): boolean;
  params?: z.ZodType<P>;
  query?: z.ZodType<Q>;
  /** Only for the OpenAPI document: the handler reads and checks them itself. */
  headers?: z.ZodType;
  body?: z.ZodType<B>;
  /** The default is JSON. A signed body reaches the handler as bytes, and may be larger. */
  bodyFormat?: "form" | "signed";
  /** Form fields that may come more than once, and are always a list. */
  repeatable?: string[];
  /** Fields that get IMMUTABLE_FIELD, rather than being unknown. */
  immutable?: string[];
  /** The default is 200. */
  status?: 201 | 202 | 204;
  response?: z.ZodType<unknown, R>;
  /** The default is JSON. */
  responseTypes?: string[];
  /** Statuses that the handler may set, with the same `response`. */
  otherStatuses?: number[];
  /** Error codes by status, besides those that the pipeline can give on any such route. */
  errors?: Record<number, readonly string[]>;
  /** `oauth` is RFC 6749 §5.2; `both` adds that pair to the API's own. `rpc` is google.rpc.Status. */
  errorFormat?: "oauth" | "both" | "rpc";
  /** The route also works over plain http, so a token that was sent in the clear can be revoked (RFC 7009 §2). */
  takesPlainHttp?: true;
  /** It takes a person's token for any resource, if that has the scope `openid` (OpenID Connect Core §5.3). */
  takesAnyAudience?: true;
  /** A public route that does work is limited by address. */
  throttled?: true | Allowance;
  /** The route may call Vault, which has errors of its own and can be slow. */
  vault?: "reads" | "writes";
  /** Counts the route's answers by outcome. */
  counter?: keyof typeof COUNTERS;
  /** The default is "call". A request whose body is invalid always counts as a call. */
  metering?: Metering;
  /** For metering that depends on the body. An exemption holds only for a body that asks for nothing else. */
  meteringOf?(body: B): Metering;
  /** The route changes the agent `{id}`. The policy sees that agent before the call can queue for its lock. */
  changesAgent?: true;
  /** What the body would leave of that agent, where that decides whether the call is a stop. */
  leaves?(body: B): Omit<NonNullable<CallRequest["target"]>, "agentId">;
  /** A person who calls it approves something, and must have signed in as the approval policy asks. */
  approves?: true;
  /** A stop can change what the route reads from Postgres, so stops are saved there first. */
  showsStops?: true;
  /** Work for the hop that admits the caller. Its result comes with `caller`, if the policy then allows the call. */
  inlineWork?(
    body: B,
  ):
    | Exclude<InlineWork, { type: "introspect" | "spend" }>
    | { type: "spend"; token: string }
    | { type: "introspect"; token: string; holderMayAsk: boolean }
    | undefined;
}

/** How many requests one address may make. */
export interface Allowance {
  name: string;
  limit: number;
  windowMs: number;
}

/** Whether the pipeline identifies the caller and asks the policy. */
export function isProtected({ access }: Pick<RouteDescription, "access">): boolean {
  return access !== "public" && access !== "browser" && access !== "client";
}
