import { inParallel } from "../../support/client.ts";
import { isCommit, isShipmentOf } from "../rig/database-proxy.ts";
import { demand } from "../rig/ledger.ts";
import { MIX_WITHOUT_STOPS, startLoad } from "../rig/load.ts";

export const wipeUnderLoad = {
  name: "one of two objects loses its storage under load",
  async run(rig) {
    const { tenant, proxy } = rig;
    const neighbour = await rig.newTenant();
    // The load never touches this agent, so only the rebuild keeps its revoked token from coming back.
    const quiet = await tenant.newAgent();
    tenant.agents.pop();
    await demand(200, tenant.revokeToken(quiet, quiet.tokens[0]));
    // A stop that cannot ship would hold up every later change.
    const load = await startLoad(rig, tenant, MIX_WITHOUT_STOPS);
    const neighboursLoad = await startLoad(rig, neighbour);
    await demand(200, tenant.read("audit"));

    // From here nothing ships, so every kind of event is in the object alone when it is wiped.
    const trap = proxy.trap(isShipmentOf(tenant));
    await neighboursLoad.across(() =>
      load.across(async () => {
        await rig.killAndWipe(tenant);
        trap.lift();
        await rig.start();
      }),
    );
    await Promise.all([load.stop(), neighboursLoad.stop()]);
  },
};

export const wipeWithPostgresDown = {
  name: "an object loses its storage while Postgres is down",
  async run(rig) {
    const { tenant } = rig;
    const neighbour = await rig.newTenant();
    const [agent, neighboursAgent] = [await tenant.newAgent(), await neighbour.newAgent()];
    await rig.killAndWipe(tenant);
    await rig.postgres.stop();
    await rig.start();
    await demand(503, tenant.token(agent));
    await demand(503, tenant.introspect(agent, agent.tokens[0]));
    await demand(200, neighbour.token(neighboursAgent));
    await rig.postgres.start();
    await demand(200, tenant.token(agent));
  },
};

export const commitAfterWipe = {
  name: "commits from before a wipe arrive before and after the rebuild",
  async run(rig) {
    const { tenant, proxy } = rig;
    const [early, late] = await inParallel(2, () => tenant.newAgent());
    const trap = proxy.trap(isCommit);
    const pending = Promise.all([tenant.rotateCredential(early), tenant.rotateCredential(late)]);
    await trap.filled(2);
    await rig.killAndWipe(tenant);
    trap.lift();
    for (const call of await pending) call.mustTakeEffect = call.agentId === early.agentId;
    const commitOf = ({ agentId }) => trap.caught.find((query) => query.body.includes(agentId));

    await commitOf(early).deliver();
    await rig.start();
    await demand(401, tenant.token(early));
    await commitOf(late).deliver();
    await demand(200, tenant.token(late));
  },
};

export const shipmentAfterWipe = {
  name: "a batch from before a wipe arrives after the rebuild",
  async run(rig) {
    const { tenant, proxy } = rig;
    const agent = await tenant.newAgent();
    await demand(200, tenant.read("audit"));
    const trap = proxy.trap(isShipmentOf(tenant));
    await inParallel(5, () => demand(200, tenant.token(agent)));
    await trap.filled();
    await rig.killAndWipe(tenant);
    const [lateBatch] = trap.caught;

    // The trap stays until then, so that the old batch is the first to claim its sequence numbers.
    await rig.start();
    await demand(200, tenant.token(agent));
    await lateBatch.deliver();
    trap.lift();
    for (const query of trap.caught) query.cut();
  },
};
