import type { AgentCaller } from "./caller.ts";
import type { Context } from "./context.ts";
import type { Access, RouteDescription } from "./route-description.ts";

export const API = "/api/v1";
export const TOKEN_PATH = `${API}/token`;

export interface Input<A extends Access, P, Q, B> {
  caller: A extends "agent" | "agent-or-client" ? AgentCaller : undefined;
  params: P;
  query: Q;
  body: B;
}

export interface Route<
  A extends Access = Access,
  P = unknown,
  Q = unknown,
  B = unknown,
  R = unknown,
> extends RouteDescription<A, P, Q, B, R> {
  /** For a body that is its own proof, such as a refresh token to revoke. If it gives true, the request is done. */
  handleWithoutCaller?(context: Context, body: B): Promise<boolean>;
  /** A WebSocket as the result accepts the request's upgrade. */
  handle(context: Context, input: Input<A, P, Q, B>): NoInfer<R> | Promise<NoInfer<R> | WebSocket>;
}

/** Infers the handler's types from the schemas. */
export function route<A extends Access, P = undefined, Q = undefined, B = undefined, R = void>(
  definition: Route<A, P, Q, B, R>,
): Route {
  return definition;
}

/** Whether the body sets some of these fields, and no other. */
export function setsOnly<B extends object>(body: B, ...fields: (keyof B)[]): boolean {
  const given = Object.keys(body) as (keyof B)[];
  return given.length > 0 && given.every((field) => fields.includes(field));
}

/** A feature's routes, as one section of the OpenAPI document. */
export interface Feature {
  name: string;
  routes: Route[];
}
