import { inParallel } from "../../support/client.ts";
import { isCommit, isShipmentOf } from "../rig/database-proxy.ts";
import { demand } from "../rig/ledger.ts";
import { lockedSubjects } from "../rig/object-storage.ts";
import { foundOrganization, requestToken } from "../rig/tenant.ts";
import { until } from "../rig/until.ts";

/** What the agent's first secret gets before the change has taken effect, and after. */
const STATUSES = {
  reactivate: { before: 403, after: 200 },
  rotateCredential: { before: 200, after: 401 },
  createCredential: { before: 200, after: 200 },
  addScope: { before: 200, after: 200 },
};
const AGENT_CHANGES = Object.keys(STATUSES);

const isReadOf = (agents, query) =>
  query.purpose === "read" && agents.some(({ agentId }) => query.body.includes(agentId));

/** The steps at which a lock is left: which query the Worker dies waiting for, and what becomes of that query. */
const LOCKED_STEPS = {
  "after the lock": { holds: (query, agents) => isCommit(query) || isReadOf(agents, query) },
  "after the read": { holds: isCommit },
  "with a commit that arrives after the abort record": { holds: isCommit, arrives: "late" },
  "after the commit": { holds: isCommit, arrives: "in time" },
};

/** Begins one change of every kind, each on a subject of its own. */
function beginChanges({ tenant, ledger, server }, agents) {
  return Promise.all([
    ...AGENT_CHANGES.map((kind, index) => tenant[kind](agents[index])),
    tenant.register(),
    foundOrganization(ledger, server.operatorToken),
  ]);
}

async function newAgents({ tenant }) {
  const agents = await inParallel(AGENT_CHANGES.length, () => tenant.newAgent());
  await demand(200, tenant.suspend(agents[AGENT_CHANGES.indexOf("reactivate")]));
  const bystander = await tenant.newAgent();
  return { bystander, agents, firstSecrets: agents.map((agent) => agent.secrets[0]) };
}

const allShipped = ({ server }) =>
  until("the alarm has shipped every change", async () => {
    return (await server.sql("select from pending_changes where outcome is not null")).length === 0;
  });

const noLocks = ({ objectsDir }) => until("no lock is left", () => lockedSubjects(objectsDir).length === 0);

/** No one has a secret for the organization in the held commit, but a guess at its admin's is an admission too. */
function guessAtNewOrganization({ ledger }, queries) {
  const { body } = queries.find((query) => query.body.includes("organization.created"));
  const [, clientId] = body.match(/agentId\W+([0-9a-f-]{36})/);
  return requestToken(ledger, { clientId, clientSecret: "a guess" });
}

/** Each one takes over while the Worker is dead. */
const SETTLERS = {
  "by the alarm": async (rig) => {
    await rig.start();
    await noLocks(rig);
  },
  "by the next admission": async (rig, { admit, queries }) => {
    await rig.start();
    await Promise.all([admit(), demand(401, guessAtNewOrganization(rig, queries))]);
  },
  "once Postgres is back": async (rig, { admit, queries, bystander }) => {
    await rig.postgres.stop();
    await rig.start();
    await Promise.all([admit(503), demand(503, guessAtNewOrganization(rig, queries))]);
    await demand(200, rig.tenant.token(bystander));
    await demand(200, rig.tenant.introspect(bystander, bystander.tokens[0]));
    await rig.postgres.start();
    await Promise.all([admit(), demand(401, guessAtNewOrganization(rig, queries))]);
  },
};

export function crashWithLocks(step, settler) {
  const { holds, arrives } = LOCKED_STEPS[step];
  return {
    name: `a crash ${step} is settled ${settler}`,
    async run(rig) {
      const { bystander, agents, firstSecrets } = await newAgents(rig);
      // Ships everything first, or the alarm for shipping would ring early and settle the locks in passing.
      await allShipped(rig);
      const trap = rig.proxy.trap((query) => holds(query, agents));
      const pending = beginChanges(rig, agents);
      await trap.filled(AGENT_CHANGES.length + 2);
      await rig.kill();
      trap.lift();
      const tookEffect = arrives === "in time";
      for (const call of await pending) call.mustTakeEffect = tookEffect;
      const deliver = () => Promise.all(trap.caught.map((query) => query.deliver()));
      if (tookEffect) await deliver();

      const admit = (status) =>
        inParallel(agents.length, (index) => {
          const settled = STATUSES[AGENT_CHANGES[index]][tookEffect ? "after" : "before"];
          return demand(status ?? settled, rig.tenant.token(agents[index], firstSecrets[index]));
        });
      await SETTLERS[settler](rig, { admit, bystander, queries: trap.caught });
      await noLocks(rig);
      if (arrives === "late") await deliver();
      await admit();
    },
  };
}

/** The changes were acknowledged, so they must hold after the crash even without Postgres. */
function crashWhileShipping(step, hasArrived) {
  return {
    name: `a crash ${step} leaves each event once`,
    async run(rig) {
      const { agents, firstSecrets } = await newAgents(rig);
      await allShipped(rig);
      const trap = rig.proxy.trap((query) => query.purpose === "shipment");
      for (const call of await beginChanges(rig, agents)) call.mustTakeEffect = true;
      await until("both organizations are shipping", () => {
        const isFounding = (query) => query.body.includes("organization.created");
        return trap.caught.some(isShipmentOf(rig.tenant)) && trap.caught.some(isFounding);
      });
      if (hasArrived) for (const query of trap.caught) await query.deliver();
      await rig.kill();
      trap.lift();

      await rig.postgres.stop();
      await rig.start();
      await inParallel(agents.length, (index) =>
        demand(STATUSES[AGENT_CHANGES[index]].after, rig.tenant.token(agents[index], firstSecrets[index])),
      );
      await rig.postgres.start();
    },
  };
}

export const crashesWithLocks = Object.keys(LOCKED_STEPS).flatMap((step) =>
  Object.keys(SETTLERS).map((settler) => crashWithLocks(step, settler)),
);

export const crashBeforeShipping = crashWhileShipping("after the apply and before shipping", false);

export const crashBeforeTrim = crashWhileShipping("after shipping and before the trim", true);
