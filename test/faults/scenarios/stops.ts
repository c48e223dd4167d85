import { inParallel, must } from "../../support/client.ts";
import { startIssuer } from "../../support/issuer.ts";
import { newKey } from "../../support/keys.ts";
import { isCommit, isShipmentOf } from "../rig/database-proxy.ts";
import { demand } from "../rig/ledger.ts";
import { lockedSubjects } from "../rig/object-storage.ts";
import { MORE_SCOPES } from "../rig/tenant.ts";
import { until } from "../rig/until.ts";

/** Each kind of stop: its answer, what the agent's login gets afterwards if it is refused, and whether tokens end. */
const STOPS = {
  suspend: { answer: 200, login: 403, endsTokens: true },
  suspendMany: { answer: 200, login: 403, endsTokens: true },
  decommission: { answer: 204, login: 403, endsTokens: true },
  removeScope: { answer: 200, endsTokens: true },
  revokeTokens: { answer: 204, endsTokens: true },
  revokeCredential: { answer: 204, login: 401 },
  removeKey: { answer: 204, login: 401 },
  removeTrustRule: { answer: 204, login: 400 },
};

/** Reading the log ships it, and every stop with it. */
const ship = (tenant) => demand(200, tenant.read("audit"));

/** An agent that has just logged in with what a stop of this kind takes away. */
async function newTarget({ tenant, server, cleanup }, kind) {
  const agent = await tenant.newAgent(kind === "removeScope" ? MORE_SCOPES : undefined);
  const [key, issuer] = [newKey(), kind === "removeTrustRule" && cleanup.use(await startIssuer())];
  if (kind === "removeKey") await must(201, tenant.addKey(agent, key, server.url));
  if (issuer) await must(201, tenant.addTrustRule(agent, issuer));
  await must(200, tenant.token(agent));
  const [secret, token] = [agent.secrets.at(-1), agent.tokens.at(-1)];
  const { answer, login, endsTokens } = STOPS[kind];
  return {
    ...{ agent, key, issuer },
    stop: () => demand(answer, tenant[kind](agent)),
    async demandRefusal() {
      if (login) await demand(login, tenant.token(agent, secret));
      if (endsTokens) await demand(401, tenant.useToken(agent, token));
    },
  };
}

/** One target for each kind of stop, with nothing left to ship. */
async function newTargets(rig) {
  const targets = await Promise.all(Object.keys(STOPS).map((kind) => newTarget(rig, kind)));
  await ship(rig.tenant);
  return {
    stop: () => Promise.all(targets.map((target) => target.stop().then(target.demandRefusal))),
    demandRefusals: () => Promise.all(targets.map((target) => target.demandRefusal())),
  };
}

/** It makes no call to the product, so the object must do this by itself. */
function savedByTheAlarm({ server, ledger }) {
  const ids = ledger.calls.filter((call) => call.isStop && call.outcome === "acknowledged").map((call) => call.id);
  return until("the alarm has saved every stop", async () => {
    const rows = await server.sql("select distinct user_agent from audit_events where user_agent = any ($1)", [ids]);
    return rows.length === ids.length;
  });
}

/** `begin` gives the function that ends the outage. */
function stopsDuring(name, begin) {
  return {
    name,
    async run(rig) {
      const targets = await newTargets(rig);
      const end = await begin(rig);
      try {
        await targets.stop();
      } finally {
        await end();
      }
      await savedByTheAlarm(rig);
      await targets.demandRefusals();
    },
  };
}

export const stopsWithPostgresStopped = stopsDuring("every kind of stop is made with Postgres stopped", async (rig) => {
  await rig.postgres.stop();
  return () => rig.postgres.start();
});

export const stopsWithPostgresHanging = stopsDuring("every kind of stop is made while Postgres hangs", (rig) => {
  rig.postgres.pause();
  return () => rig.postgres.resume();
});

export const stopsBeforeCrash = {
  name: "stops survive a crash before Postgres is back, and a wipe once they are saved",
  async run(rig) {
    const targets = await newTargets(rig);
    await rig.postgres.stop();
    await targets.stop();
    await rig.restart();
    await targets.demandRefusals();
    await rig.postgres.start();
    await savedByTheAlarm(rig);

    await rig.killAndWipe(rig.tenant);
    await rig.start();
    await targets.demandRefusals();
  },
};

export const stopsBeforeRebuild = {
  name: "the operator rebuilds an object that has unsaved stops",
  async run(rig) {
    const targets = await newTargets(rig);
    const trap = rig.proxy.trap(isShipmentOf(rig.tenant), (query) => query.cut());
    await targets.stop();
    await rig.rebuild(rig.tenant);
    await targets.demandRefusals();
    trap.lift();
  },
};

export const adminInDoubt = {
  name: "an admin whose own change is in doubt logs in and makes every kind of stop with Postgres stopped",
  async run(rig) {
    const { tenant, proxy, postgres } = rig;
    const targets = await newTargets(rig);
    const trap = proxy.trap(isCommit);
    const pending = tenant.createCredential(tenant.admin);
    await trap.filled();
    await rig.kill();
    trap.lift();
    (await pending).mustTakeEffect = false;
    await postgres.stop();
    await rig.start();

    // With Postgres stopped, only the doubt can refuse an introspection.
    await demand(503, tenant.introspect(tenant.agents[0], tenant.agents[0].tokens[0]));
    await demand(200, tenant.logIn());
    await targets.stop();
    await postgres.start();
  },
};

export const stopsWithFullBacklog = {
  name: "an admin logs in and makes every kind of stop with the backlog full",
  async run(rig) {
    const { tenant, postgres } = rig;
    const bound = 10;
    const noisy = await tenant.newAgent();
    const targets = await newTargets(rig);
    await postgres.stop();
    await rig.restart({ JOURNAL_MAX_BACKLOG: String(bound) });
    await inParallel(bound, () => demand(200, tenant.token(noisy)));
    await demand(503, tenant.token(noisy));

    await demand(200, tenant.logIn());
    await targets.stop();
    await postgres.start();
    // The checker's own probes would fill so small a backlog.
    await rig.restart();
  },
};

/** Each stop, with a change that would undo it: by giving back what it took, or by writing an old copy of the agent. */
const RACES = [
  { stop: "suspend", change: "reactivate", first: "suspend" },
  { stop: "suspendMany", change: "addScope" },
  { stop: "decommission", change: "createCredential" },
  { stop: "revokeCredential", change: "rotateCredential" },
  { stop: "removeTrustRule", change: "addTrustRule" },
  { stop: "removeScope", change: "rename" },
];

/** Each one takes over once the changes have committed, and before the Worker has heard so. */
const ENDINGS = {
  "the Worker carries on": () => {},
  "the Worker crashes": (rig) => rig.restart(),
  "the operator rebuilds the object": (rig) => rig.rebuild(rig.tenant),
};

export const overtaking = Object.entries(ENDINGS).map(([ending, takeOver]) => ({
  name: `stops overtake changes that commit after the stops are saved, and then ${ending}`,
  async run(rig) {
    const { tenant, proxy } = rig;
    const races = await inParallel(RACES.length, async (index) => {
      const { stop, first, change } = RACES[index];
      const target = await newTarget(rig, stop);
      if (first) await demand(200, tenant[first](target.agent));
      return { ...target, change };
    });
    await ship(tenant);
    // Settlements are held too, or on a slow machine an abort record could bar the commits.
    const commits = proxy.trap(isCommit);
    const settlements = proxy.trap((query) => query.purpose === "settlement");
    const changes = Promise.all(races.map(({ change, agent, issuer }) => tenant[change](agent, issuer)));
    await commits.filled(races.length);
    commits.lift();
    await Promise.all(races.map((race) => race.stop()));
    // This token has only the scopes that were left, so making the stop again must not end it.
    await tenant.token(races.at(-1).agent);
    await ship(tenant);

    await Promise.all(commits.caught.map((query) => query.deliver()));
    await takeOver(rig);
    settlements.lift();
    for (const query of [...commits.caught, ...settlements.caught]) query.cut();
    for (const call of await changes) call.mustTakeEffect = true;
    await until("no lock is left", () => lockedSubjects(rig.objectsDir).length === 0);
    await Promise.all(races.map((race) => race.demandRefusal()));
  },
}));

export const keyAddedAgain = {
  name: "a key is removed between the two reads of a change that adds the same key",
  async run(rig) {
    const { tenant, proxy, server } = rig;
    const { agent, key, stop, demandRefusal } = await newTarget(rig, "removeKey");
    // The first read has found the key not withdrawn. This second one will find that the agent does not hold it.
    const trap = proxy.trap((query) => query.purpose === "read" && query.body.includes("agent_keys"));
    const adding = tenant.addKey(agent, key, server.url);
    await trap.filled();
    trap.lift();
    await stop();
    await ship(tenant);
    await trap.caught[0].pass();
    await adding;
    await demandRefusal();
  },
};

export const lateShipment = {
  name: "a batch with a suspension arrives late, or a second time, after the reactivation",
  async run({ tenant, proxy }) {
    for (const hasArrived of [false, true]) {
      const agent = await tenant.newAgent();
      const trap = proxy.trap((query) => isShipmentOf(tenant)(query) && query.body.includes("agent.suspended"));
      await demand(200, tenant.suspend(agent));
      await trap.filled();
      trap.lift();
      const [batch] = trap.caught;
      if (hasArrived) await batch.deliver();
      batch.cut();
      await until("the agent is reactivated", async () => (await tenant.reactivate(agent)).status === 200);
      await batch.deliver();
      await demand(200, tenant.token(agent));
    }
  },
};
