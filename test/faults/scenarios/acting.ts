import { inParallel, must } from "../../support/client.ts";
import { startActing } from "../rig/acting.ts";
import { replace } from "../rig/bundle-edits.ts";
import { demand } from "../rig/ledger.ts";
import { until } from "../rig/until.ts";

/**
 * Runs in the object, right after a call has been decided. A call that is marked "killed" stands still with only what it
 * has written so far, until the kill. One that is marked "lost" writes all, and its first answer never reaches the Worker.
 */
const FAULT = `
const struckCalls = new Set();
async function strike(state, { userAgent: call }) {
  if (!/ (killed|lost)$/.test(call) || struckCalls.has(call)) return;
  struckCalls.add(call);
  if (call.endsWith("lost")) state.commit.now();
  await state.ctx.blockConcurrencyWhile(async () => {
    await state.ctx.storage.sync();
    if (call.endsWith("lost")) return state.ctx.abort("lost");
    console.log(JSON.stringify({ standsStill: call }));
    await scheduler.wait(20_000);
  });
}
async function admit(`;

const edits = [
  replace("\nasync function admit(state, ", `${FAULT}state, `),
  replace(
    "await state.commit.soon();\n  if (!decision.ok)",
    "await strike(state, request.origin);\nawait state.commit.soon();\n  if (!decision.ok)",
  ),
  replace("if (isNamed) state.commit.now();", "if (isNamed) state.commit.now();\nawait strike(state, request.origin);"),
  replace(
    "(state) => decideApproval(state, decision)",
    "async (state) => [decideApproval(state, decision), await strike(state, decision.origin)][0]",
  ),
];

/** `send` makes one call with the fault that it is given. */
async function killDuring({ server, ledger, restart }, send) {
  const sent = send("killed");
  const { id } = ledger.calls.at(-1);
  await until(`${id} stands still`, () => server.logLines().some(({ standsStill }) => standsStill === id));
  await restart();
  await sent;
}

async function approved({ request, approve }) {
  const asked = await request();
  await demand(204, approve(asked));
  return asked;
}

/** Each step is hit once, and then repeated several times at once, as by a caller that does not know how it went. */
async function hitEachStep(acting, hit) {
  const { ask, request, approve, poll, spend } = acting;
  await hit(ask);
  const asked = await request();
  await hit((fault) => approve(asked, fault));
  await inParallel(3, () => demand(204, approve(asked)));
  const { madeToken } = await demand(200, poll(asked));
  await hit((fault) => spend(madeToken, fault));
  await inParallel(3, () => demand(200, spend(madeToken)));

  const another = await approved(acting);
  await hit((fault) => poll(another, fault));
  await inParallel(3, () => poll(another));
}

export const crashInEachStep = {
  name: "kill -9 while an approval is asked for, given, collected and spent",
  edits,
  run: async (rig) => hitEachStep(await startActing(rig), (send) => killDuring(rig, send)),
};

export const replyLostInEachStep = {
  name: "the object's replies are lost while an approval is asked for, given, collected and spent",
  edits,
  run: async (rig) => hitEachStep(await startActing(rig), (send) => send("lost")),
};

export const crashInPoll = {
  name: "kill -9 in the middle of a poll, just after another approval was collected and spent",
  edits,
  async run(rig) {
    const acting = await startActing(rig);
    const { poll, spend } = acting;
    const [first, second] = [await approved(acting), await approved(acting)];
    const { madeToken } = await demand(200, poll(first));
    await inParallel(5, () => demand(200, spend(madeToken)));
    await killDuring(rig, (fault) => poll(second, fault));
    await inParallel(3, () => Promise.all([poll(first), poll(second), demand(200, spend(madeToken))]));
  },
};

export const crashInRedeeming = {
  name: "kill -9 while a client redeems a code",
  edits,
  async run(rig) {
    const { authorize, redeem } = await startActing(rig);
    const code = await authorize();
    await killDuring(rig, (fault) => redeem(code, fault));
    await redeem(code);
  },
};

export const suspensionAmidOnwardCalls = {
  name: "a person is suspended amid calls onward, with Postgres down and kill -9 before and after",
  edits,
  async run(rig) {
    const acting = await startActing(rig);
    const { org, person, request, approve, poll, spend, callOnward, suspendPerson } = acting;
    const [waiting, uncollected] = [await request(), await approved(acting)];
    const { madeToken } = await demand(200, poll(await approved(acting)));
    await rig.postgres.stop();
    await callOnward("lost");
    await killDuring(rig, callOnward);
    await demand(200, callOnward());

    let isSuspended = false;
    const calling = inParallel(4, async () => {
      while (!isSuspended) await callOnward();
      await demand(400, callOnward());
    });
    await demand(200, suspendPerson());
    isSuspended = true;
    await calling;

    const tryAll = () =>
      Promise.all([
        ...[demand(400, callOnward()), demand(400, poll(uncollected))],
        ...[demand(401, approve(waiting)), demand(200, spend(madeToken))],
      ]);
    await rig.restart();
    await tryAll();
    await rig.postgres.start();
    const reactivate = () => org.admin.patch(person.path, { status: "active" });
    await until("the stop is saved", async () => (await reactivate()).status !== 503);
    await must(200, reactivate());
    await tryAll();
  },
};
