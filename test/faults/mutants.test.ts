// Takes each mechanism out of a copy of the bundle, to show that the suite would notice.
import { expect, test } from "vitest";
import { CheckFailure } from "./checker/index.ts";
import { replace, replaceFunction } from "./rig/bundle-edits.ts";
import { runAndCheck, SCENARIO_TIMEOUT_MS } from "./run-scenario.ts";
import { crashInPoll, crashInRedeeming } from "./scenarios/acting.ts";
import { fullBacklog } from "./scenarios/backlog.ts";
import { killAfterAnswer } from "./scenarios/crashes.ts";
import { commitRepeated, hangUpDuringRead, shipmentReplyLost } from "./scenarios/lost-replies.ts";
import { silence } from "./scenarios/outages.ts";
import { adminInDoubt, lateShipment, overtaking, stopsBeforeCrash, stopsBeforeRebuild } from "./scenarios/stops.ts";
import { commitAfterWipe, shipmentAfterWipe, wipeUnderLoad } from "./scenarios/wipes.ts";
import { crashBeforeShipping, crashWithLocks } from "./scenarios/write-path.ts";

const noWriterCheck = replaceFunction("holdWriter", `(db) { return db.execute("select 1"); }`);

const MUTANTS = [
  {
    without: "the wait for the group commit",
    edit: replace("await state.commit.soon();\n  if (!decision.ok)", "void state.commit.soon();\n  if (!decision.ok)"),
    scenario: killAfterAnswer,
    reason: "event lost",
  },
  {
    without: "idempotent shipping",
    edit: replace("on conflict do nothing\n", "\n"),
    scenario: shipmentReplyLost,
    reason: "journal stuck",
  },
  {
    without: "counting only the events that are new",
    edit: replace(
      "from inserted where action = 'token.issued'",
      `from (select *, "agentId" agent_id from batch) b where action = 'token.issued'`,
    ),
    scenario: shipmentReplyLost,
    reason: "analytics differ from the log",
  },
  {
    without: "the confirmation before the trim",
    edit: replace("await this.#store(batch,", "this.#journal.trim(batch.last); await this.#store(batch,"),
    scenario: crashBeforeShipping,
    reason: "event lost",
  },
  {
    without: "the stored lock",
    edit: replace("select * from marks", "delete from marks"),
    scenario: crashWithLocks("after the commit", "by the next admission"),
    reason: "object differs from Postgres",
  },
  {
    without: "the abort record",
    edit: replace(", outcome }),", ", outcome }).onConflictDoNothing(),"),
    scenario: crashWithLocks("with a commit that arrives after the abort record", "by the next admission"),
    reason: "Postgres differs from the log",
  },
  {
    without: "settling a commit whose id is taken",
    edit: replace(`"pending_changes_pkey"`, `""`),
    scenario: commitRepeated,
    reason: "object differs from Postgres",
  },
  {
    without: "settling before admission",
    edit: replaceFunction("locksInDoubt", "() { return []; }"),
    scenario: crashWithLocks("after the commit", "once Postgres is back"),
    reason: "admitted in doubt",
  },
  {
    without: "finishing a change whose caller has gone",
    edit: replace("context.execution.waitUntil(work.", "(work."),
    scenario: hangUpDuringRead,
    reason: "event lost",
  },
  {
    without: "the raised epoch in a rebuild",
    edit: replace(`applyEffect(state, { type: "all-tokens-ended" })`, ""),
    scenario: wipeUnderLoad,
    reason: "came back",
  },
  {
    without: "journalling pending changes again in a rebuild",
    edit: replace("!state.journal.holdsChange(changeId)", "false"),
    scenario: wipeUnderLoad,
    reason: "event lost",
  },
  {
    without: "the writer check on commits",
    edit: noWriterCheck,
    scenario: commitAfterWipe,
    reason: "object differs from Postgres",
  },
  {
    without: "the writer check on batches",
    edit: noWriterCheck,
    scenario: shipmentAfterWipe,
    reason: "chain broken",
  },
  {
    without: "the query timeout",
    edit: replace("Math.min(QUERY_TIMEOUT_MS, deadline - startedAt)", "1e9"),
    scenario: silence,
    reason: "call hung",
  },
  {
    without: "the bound on the backlog",
    edit: replaceFunction("refuseOverBacklog"),
    scenario: fullBacklog,
    reason: "token should answer 503",
  },
  {
    without: "the stored list of unsaved stops",
    edit: replace("select agent_id, sequence from unsaved_stops order by position", "delete from unsaved_stops"),
    scenario: stopsBeforeCrash,
    reason: "Postgres differs from the log",
  },
  {
    without: "repeating a stop after the change that it overtook",
    edit: replaceFunction("repeatStops"),
    scenario: overtaking[0],
    reason: "token should answer 403",
  },
  {
    without: "the sequence number on a saved stop",
    edit: replace('"agentId" and stop_sequence < stop.sequence', '"agentId"'),
    scenario: lateShipment,
    reason: "Postgres differs from the log",
  },
  {
    without: "restoring unsaved stops in a rebuild",
    edit: replaceFunction("restoreStops"),
    scenario: stopsBeforeRebuild,
    reason: "came back",
  },
  {
    without: "admitting a stop while a change is in doubt",
    edit: replace("!admission.ignoresDoubt", "true"),
    scenario: adminInDoubt,
    reason: "suspend should answer 200",
  },
  {
    without: "marking an approval as collected",
    edit: replace(`status: "collected" })`, "})"),
    scenario: crashInPoll,
    reason: "approval used twice",
  },
  {
    without: "writing that mark together with the token's events",
    edit: replace("admission.writesTables", "false"),
    scenario: crashInPoll,
    reason: "refused without cause",
  },
  {
    without: "writing a used code together with its token's event",
    edit: replace("if (isNamed) state.commit.now();", ""),
    scenario: crashInRedeeming,
    reason: "refused without cause",
  },
];

for (const { without, edit, scenario, reason } of MUTANTS) {
  test(`without ${without}, "${scenario.name}" fails with "${reason}"`, { timeout: SCENARIO_TIMEOUT_MS }, async () => {
    const reasons = await runAndCheck(scenario, [edit]).then(
      () => [],
      (error) => (error instanceof CheckFailure ? error.reasons : Promise.reject(error)),
    );
    expect(reasons).toContain(reason);
  });
}
