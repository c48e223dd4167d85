import { inParallel } from "../../support/client.ts";
import { demand } from "../rig/ledger.ts";
import { startLoad } from "../rig/load.ts";
import { foundOrganization } from "../rig/tenant.ts";

/** Gives a function that makes one call of each sort that needs Postgres, and demands 503 of all. */
async function prepareCallsThatNeedPostgres({ ledger, server, newTenant }) {
  const tenant = await newTenant();
  const [first, second] = await inParallel(2, () => tenant.newAgent());
  return async () => {
    const calls = [
      ...["agents", `agents/${first.agentId}/credentials`, "audit", "audit/verify"].map((path) => tenant.read(path)),
      tenant.register(),
      tenant.addScope(first),
      tenant.rotateCredential(second),
      tenant.createCredential(second),
      foundOrganization(ledger, server.operatorToken),
    ];
    await Promise.all(calls.map((call) => demand(503, call)));
    // These changes failed before their commit, so they must have locked no one out.
    for (const agent of [first, second]) await demand(200, tenant.token(agent));
  };
}

/** `begin` gives the function that ends the outage. */
function outageUnderLoad(name, begin) {
  return {
    name,
    async run(rig) {
      const callPostgres = await prepareCallsThatNeedPostgres(rig);
      const load = await startLoad(rig, rig.tenant);
      await load.across(async () => {
        const end = await begin(rig);
        try {
          await callPostgres();
          await load.steadyProgress();
        } finally {
          await end();
        }
      });
      await load.stop();
      for (const call of load.steadyCallsSince(0).filter(({ isChange }) => !isChange)) {
        await demand(call.kind === "revokeTokens" ? 204 : 200, call);
      }
    },
  };
}

const stopped = (mode) => async (rig) => {
  await rig.postgres.stop(mode);
  return () => rig.postgres.start();
};

export const fastStop = outageUnderLoad("Postgres stops and restarts under load", stopped("fast"));

export const immediateStop = outageUnderLoad("Postgres crashes and recovers under load", stopped("immediate"));

export const hang = outageUnderLoad("Postgres hangs and resumes under load", ({ postgres }) => {
  postgres.pause();
  return () => postgres.resume();
});

/** The gateway has timeouts of its own, which would hide the lack of one in the Worker. */
export const silence = {
  name: "the gateway takes queries and never answers",
  async run(rig) {
    const callPostgres = await prepareCallsThatNeedPostgres(rig);
    const trap = rig.proxy.trap(() => true);
    await callPostgres();
    trap.lift();
    for (const query of trap.caught) query.cut();
  },
};
