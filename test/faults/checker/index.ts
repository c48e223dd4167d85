import { SEED } from "../rig/load.ts";
import { lockedSubjects } from "../rig/object-storage.ts";
import { TENANT_NAME } from "../rig/tenant.ts";
import { eventually } from "../rig/until.ts";
import { approvalsCountOnce, suspensionsHold } from "./acting.ts";
import { agentCountAgrees, loginsAgree, secretsAgree, tablesAgree, tokensAgree } from "./agreement.ts";
import { answersAreSound, refusalsHaveACause } from "./answers.ts";
import {
  analyticsAgree,
  chainHolds,
  eventsAreInOrder,
  eventsMatchCalls,
  nothingIsPending,
  outcomesAreAsStaged,
  wipesLoseNothingShipped,
} from "./events.ts";
import { gatherEvidence } from "./evidence.ts";

/**
 * A check takes one organization's evidence and yields a line for each violation, as "reason: detail". Those that
 * call the API come last, because they add events.
 */
const CHECKS = [
  chainHolds,
  eventsMatchCalls,
  eventsAreInOrder,
  wipesLoseNothingShipped,
  nothingIsPending,
  analyticsAgree,
  refusalsHaveACause,
  approvalsCountOnce,
  suspensionsHold,
  ({ replayed }) => replayed.violations,
  tablesAgree,
  secretsAgree,
  loginsAgree,
  tokensAgree,
  agentCountAgrees,
];

export class CheckFailure extends Error {
  constructor(violations) {
    const byReason = Map.groupBy(violations, (violation) => violation.split(":")[0]);
    const lines = [...byReason.values()].map(([first, ...more]) => `${first} (and ${more.length} more)`);
    super(`With FAULT_SEED=${SEED}:\n${lines.join("\n")}`);
    this.reasons = [...byReason.keys()];
  }
}

/** Runs once the faults are over and the load has stopped. It throws a `CheckFailure` with all that is wrong. */
export async function check(rig) {
  const { ledger, server, proxy, objectsDir } = rig;
  const violations = [...answersAreSound(ledger.calls)];
  await proxy.idle();
  if (!(await eventually(() => lockedSubjects(objectsDir).length === 0))) {
    violations.push(`lock left: ${lockedSubjects(objectsDir).join(", ")}`);
  }

  // Also from Postgres, so that one whose creation was never acknowledged is checked too.
  const stored = await server.sql("select organization_id as id from organizations where name = $1", [TENANT_NAME]);
  const acknowledged = ledger.calls.map((call) => call.organizationId).filter(Boolean);
  const evidences = [];
  for (const id of new Set([...acknowledged, ...stored.map((row) => row.id)])) {
    const evidence = await gatherEvidence(rig, id);
    evidences.push(evidence);
    for (const run of CHECKS) violations.push(...(await Array.fromAsync(run(evidence))));
  }
  violations.push(...outcomesAreAsStaged(ledger.calls, evidences));
  if (violations.length > 0) throw new CheckFailure(violations);
}
