import { setTimeout as sleep } from "node:timers/promises";
import { inParallel } from "../../support/client.ts";
import { replace } from "../rig/bundle-edits.ts";
import { ALWAYS_GATHERED } from "../rig/index.ts";
import { demand } from "../rig/ledger.ts";
import { startLoad } from "../rig/load.ts";
import { until } from "../rig/until.ts";

const settings = ALWAYS_GATHERED;

/** The real wait is too short to aim anything at. */
const slowToSend = replace("var COMPANY_WAIT_MS = 0;", "var COMPANY_WAIT_MS = 400;");

/** `step` gets the object's answer to a gatherer's batch, and runs in the gatherer. */
const onAnswer = (step) => replace(".then(gathering.answer.resolve,", `.then(${step}).then(gathering.answer.resolve,`);

const FAULTS = 8;

/** Every third batch with a token request, from the load's first introspection on, so that the set-up is left alone. */
const isAimedAt = `
  (globalThis.isLoaded ||= gathering.batch.some(({ request }) => request.errand)) &&
  gathering.batch.some(({ kind }) => kind === "token") &&
  (globalThis.batches = (globalThis.batches ?? 0) + 1) % 3 === 0 &&
  globalThis.batches <= ${3 * FAULTS}`;

async function hangUpOnSender({ tenant, ledger }, status) {
  const agent = await tenant.newAgent();
  const sender = tenant.token(agent);
  await sleep(100);
  ledger.hangUp();
  await Promise.all([sender, inParallel(5, () => demand(status, tenant.token(agent)))]);
  await demand(200, tenant.token(agent));
}

export const senderHangsUp = {
  name: "the client of the request that sends a batch hangs up",
  settings,
  edits: [slowToSend, replace("var LONGEST_BATCH_WAIT_MS = 10 * SECOND;", "var LONGEST_BATCH_WAIT_MS = 3 * SECOND;")],
  run: (rig) => hangUpOnSender(rig, 200),
};

export const senderEnded = {
  name: "the runtime ends the request that sends a batch",
  settings,
  edits: [...senderHangsUp.edits, replace("context.execution.waitUntil(sendBatch(", "void (sendBatch(")],
  run: (rig) => hangUpOnSender(rig, 503),
};

function underLoad(name, fault) {
  return {
    name,
    settings,
    edits: [onAnswer(`(answer) => { if (${isAimedAt}) ${fault}; return answer; }`)],
    async run(rig) {
      const load = await startLoad(rig, rig.tenant);
      const failed = () => rig.ledger.calls.filter(({ kind, status }) => kind === "token" && status === 503);
      await until("token requests have failed", () => failed().length >= FAULTS);
      await load.progress();
      await load.stop();
    },
  };
}

export const answerLost = underLoad("the answers to some batches are lost", `throw new Error("lost")`);

export const gathererCrashes = underLoad("gatherers crash with batches under way", `this.ctx.abort("crashed")`);

export const stopBetweenBatches = {
  name: "a stop lands between two batches, while the first one's answer is still on its way",
  settings,
  edits: [
    onAnswer(`(answer) => gathering.batch.length >= 4 ? scheduler.wait(2500).then(() => answer) : answer`),
    slowToSend,
  ],
  async run({ tenant }) {
    const agent = await tenant.newAgent();
    const earlier = inParallel(4, () => demand(200, tenant.token(agent)));
    await sleep(600);
    await demand(200, tenant.suspend(agent));
    await inParallel(2, () => demand(403, tenant.token(agent)));
    await earlier;
    for (const token of agent.tokens.slice(-2)) await demand(401, tenant.useToken(agent, token));
  },
};
