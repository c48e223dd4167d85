// A caller that floods us with logins that fail gets those that are certainly wrong refused in the isolate. It can
// only ever refuse: whatever may be right goes to the object as usual, so a flood locks no one out, even at its own address.
import { FailedLogins } from "../../../core/limits/failed-logins.ts";
import { refuseGuess, type Admitting, type Refusal } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { networkOf } from "../../http/origin.ts";
import { addHandle, isMadeUp } from "./known-handles.ts";
import { forgetMarks, isWrongSecret } from "./secret-filters.ts";

/** For one caller in one isolate. Each of these may have woken an object, and cost a query. */
const STRANGERS_PER_MINUTE = 20;

/** For one caller, one isolate and one organization. By then the audit log has only sums of them. */
const WRONG_SECRETS_PER_MINUTE = 200;

const GUESSES = new Set<Refusal["reason"]>([
  "unknown_client",
  "wrong_secret",
  "no_trust_rule",
  "no_trust_rule_for_client",
  "failed_login_limit",
]);

const byCaller = new FailedLogins();
const byMadeUpId = new FailedLogins();

/** Until then some caller is over a limit. At any other time a request pays for one comparison. */
let floodEndsAt = 0;

export function noteRefusal(context: Context, handle: string, admitting: Admitting, refusal: Refusal): void {
  if (!GUESSES.has(refusal.reason)) return;
  const [network, now] = [networkOf(context.origin.ipAddress), Date.now()];
  const isStranger = refusal.organizationId === undefined;
  if (isStranger && admitting.kind !== "client") byMadeUpId.count(admitting.request.proof.agentId, now);
  const failures = byCaller.count(isStranger ? network : `${network} ${handle}`, now);
  if (failures >= (isStranger ? STRANGERS_PER_MINUTE : WRONG_SECRETS_PER_MINUTE)) floodEndsAt = byCaller.minuteEndsAt;
}

/** What this isolate has just made must work at once. */
export function noteChange(handle: string): void {
  addHandle(handle);
  forgetMarks(handle);
}

/** Undefined if the object is to decide. */
export function shed(context: Context, handle: string, admitting: Admitting): Refusal | undefined {
  const now = Date.now();
  const proof = admitting.kind === "client" ? undefined : admitting.request.proof;
  // A token of ours is signed, so nothing in it is made up.
  if (now >= floodEndsAt || proof?.type === "token") return undefined;
  const network = networkOf(context.origin.ipAddress);
  if (byCaller.countOf(network, now) >= STRANGERS_PER_MINUTE && isMadeUp(context, handle, now))
    return proof ? refuseGuess(byMadeUpId, proof, "unknown_client") : { ok: false, reason: "unknown_client" };
  const isGuessing = byCaller.countOf(`${network} ${handle}`, now) >= WRONG_SECRETS_PER_MINUTE;
  return isGuessing && proof?.type === "secret" && isWrongSecret(context, handle, proof, now)
    ? { ok: false, reason: "failed_login_limit", retryAt: byCaller.minuteEndsAt }
    : undefined;
}
