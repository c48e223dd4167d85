import { replace } from "../rig/bundle-edits.ts";
import { demand } from "../rig/ledger.ts";
import { startLoad } from "../rig/load.ts";

const FEWEST_KILLS = 5;
const MOST_KILLS = 20;

export const killUnderLoad = {
  name: "kill -9 under load, again and again",
  async run(rig) {
    const load = await startLoad(rig, rig.tenant);
    const cutOff = [];
    // A call that is in flight for its caller may have its answer on the way, so a kill can miss.
    const hasHitBoth = () => cutOff.some((call) => call.kind === "token") && cutOff.some((call) => call.isChange);
    for (let kills = 0; kills < FEWEST_KILLS || !hasHitBoth(); kills++) {
      if (kills === MOST_KILLS) throw new Error("The kills did not cut off both a token request and a change");
      await load.across(async () => {
        const { inFlight } = rig.ledger;
        await rig.restart();
        cutOff.push(...inFlight.filter((call) => call.outcome === "unknown"));
      });
    }
    await load.stop();
  },
};

export const killAfterAnswer = {
  name: "kill -9 right after a token is handed out, with a slow group commit",
  // The real gap between an event and its write is too short to aim a kill at.
  edits: [replace("this.#group ??= scheduler.wait(0)", "this.#group ??= scheduler.wait(250)")],
  async run({ tenant, restart }) {
    const agent = await tenant.newAgent();
    for (let kills = 0; kills < 3; kills++) {
      await demand(200, tenant.token(agent));
      await restart();
    }
  },
};
