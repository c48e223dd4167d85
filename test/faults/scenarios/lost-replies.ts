import { isCommit, isShipmentOf } from "../rig/database-proxy.ts";
import { demand } from "../rig/ledger.ts";
import { MIX_WITHOUT_STOPS, startLoad } from "../rig/load.ts";
import { foundOrganization } from "../rig/tenant.ts";

async function loseReply(query) {
  await query.deliver();
  query.cut();
}

function underLoad(name, fault, mix) {
  return {
    name,
    async run(rig) {
      const load = await startLoad(rig, rig.tenant, mix);
      await load.across(() => fault(rig, load));
      await load.stop();
    },
  };
}

/** Changes must go on being acknowledged, because the object can find out that they committed. */
export const commitReplyLost = underLoad("the reply to every commit is lost", async (rig, load) => {
  const trap = rig.proxy.trap(isCommit, loseReply);
  await foundOrganization(rig.ledger, rig.server.operatorToken);
  await load.progress();
  await trap.filled();
  trap.lift();
});

export const commitRepeated = {
  name: "the reply to a commit is lost, and something on the way sends the commit again",
  async run({ tenant, proxy }) {
    const agent = await tenant.newAgent();
    const trap = proxy.trap(isCommit, (query) => query.deliver().then(query.pass));
    await demand(200, tenant.rotateCredential(agent));
    await trap.filled();
    trap.lift();
    await demand(401, tenant.token(agent, agent.endedSecrets[0]));
  },
};

export const settlementReplyLost = underLoad("the replies to commits and to settlements are lost", async (rig) => {
  const commits = rig.proxy.trap(isCommit, loseReply);
  const settlements = rig.proxy.trap((query) => query.purpose === "settlement", loseReply);
  await commits.filled(8);
  await settlements.filled(8);
  commits.lift();
  settlements.lift();
});

async function loseTwoShipmentReplies({ proxy, tenant }) {
  const trap = proxy.trap(isShipmentOf(tenant), loseReply);
  await trap.filled(2);
  trap.lift();
}

/** With stops in the load, a journal that got stuck would hold up every change, and the checker would never run. */
export const shipmentReplyLost = underLoad(
  "the reply to a shipped batch is lost",
  loseTwoShipmentReplies,
  MIX_WITHOUT_STOPS,
);

function hangUpDuring(purpose) {
  return {
    name: `the caller hangs up during a change's ${purpose}`,
    async run({ tenant, proxy, ledger }) {
      const [agent, bystander] = [await tenant.newAgent(), await tenant.newAgent()];
      const trap = proxy.trap((query) => query.purpose === purpose && query.body.includes(agent.agentId));
      const abandoned = tenant.rotateCredential(agent);
      await trap.filled();
      trap.lift();
      ledger.hangUp();
      (await abandoned).mustTakeEffect = true;
      // A round trip, by the end of which workerd has seen the connection break.
      await demand(200, tenant.token(bystander));
      await trap.caught[0].pass();

      // A lock that was abandoned would keep this one waiting until it gave up.
      await demand(200, tenant.addScope(agent));
      await demand(401, tenant.token(agent));
    },
  };
}

export const hangUpDuringRead = hangUpDuring("read");

export const hangUpDuringCommit = hangUpDuring("commit");
