// The tokens that verified callers came with. They are kept apart from the callers, so that no tool can log one or pass
// it on to another API, and only the client's own calls to AgentIdP can reach them.
import { invalidArgument } from "./error.ts";

/** What a verifier gave for a request, or a token itself. */
export type Caller = { readonly provenAgentId: string } | string;

const tokens = new WeakMap<object, string>();

export function keepToken(caller: object, token: string): void {
  tokens.set(caller, token);
}

export function tokenOf(caller: Caller): string {
  const token = typeof caller === "string" ? caller : tokens.get(caller);
  if (token === undefined) throw invalidArgument("The caller must be the very object that a verifier gave, or a token");
  return token;
}
