import { AgentIdPError } from "../../../sdk/typescript/src/index.ts";
import { onLoginChange } from "./session.ts";
import { Store } from "./store.ts";

/** Once the day's calls are used up, the time at which there are new ones. */
export const callsResumeAt = new Store<number | undefined>(undefined);

/** The queries that the quota refused. Only their success shows that it is lifted, since some reads are exempt. */
const refused = new WeakSet<object>();

onLoginChange(() => callsResumeAt.set(undefined));

export function noteUnread(error: unknown, query: object): void {
  if (!(error instanceof AgentIdPError) || !["TIER_LIMIT_EXCEEDED", "AGENT_LIMIT_EXCEEDED"].includes(error.code))
    return;
  refused.add(query);
  callsResumeAt.set(Date.now() + (error.retryAfterSeconds ?? 0) * 1000);
}

export function noteRead(query: object): void {
  if (refused.delete(query)) callsResumeAt.set(undefined);
}
