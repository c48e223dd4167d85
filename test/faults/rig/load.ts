import { setTimeout as sleep } from "node:timers/promises";
import { inParallel } from "../../support/client.ts";
import { until } from "./until.ts";

/** It fixes each lane's dice. How the lanes interleave is up to the machine. */
export const SEED = Number(process.env.FAULT_SEED ?? 1);

const LANES_PER_SORT = 4;
const PAUSE_AFTER_FAILURE_MS = 100;
const TOKEN_MIX = { token: 8, introspect: 3, revokeToken: 2, revokeTokens: 1 };
export const MIX_WITHOUT_STOPS = {
  ...TOKEN_MIX,
  tokenWithEndedSecret: 2,
  register: 2,
  createCredential: 4,
  rotateCredential: 3,
  addScope: 3,
};
const FULL_MIX = {
  ...MIX_WITHOUT_STOPS,
  revokeCredential: 3,
  removeScope: 6,
  suspend: 3,
  reactivate: 8,
  decommission: 2,
};

/** Gives a function that picks from a list, by a Lehmer generator. */
function seededPicker(lane) {
  let state = ((SEED * 1000 + lane) * 2654435761) % 2147483647 || 1;
  return (items) => items[(state = (state * 48271) % 2147483647) % items.length];
}

/** Makes the call, or gives a falsy value if it makes no sense for this agent just now. */
function attempt(tenant, kind, agent, pick) {
  const isFree = !agent.isChanging && agent.status !== "decommissioned";
  switch (kind) {
    case "token":
      return agent.secrets.length > 0 && tenant.token(agent, pick(agent.secrets));
    case "tokenWithEndedSecret":
      return agent.endedSecrets.length > 0 && tenant.token(agent, pick(agent.endedSecrets));
    case "introspect":
    case "revokeToken":
      return agent.tokens.length > 0 && tenant[kind](agent, pick(agent.tokens.slice(-8)));
    case "register":
      return tenant.register();
    case "revokeTokens":
      return tenant[kind](agent);
    case "rotateCredential":
    case "revokeCredential":
      return isFree && agent.secrets.length > 0 && tenant[kind](agent);
    case "createCredential":
    case "suspend":
      return isFree && agent.status === "active" && tenant[kind](agent);
    case "addScope":
      return isFree && agent.scopes.length === 1 && tenant[kind](agent);
    case "removeScope":
      return isFree && agent.scopes.length > 1 && tenant[kind](agent);
    case "reactivate":
      return isFree && agent.status === "suspended" && tenant[kind](agent);
    default:
      return isFree && tenant[kind](agent);
  }
}

/** Half of the lanes make every kind of call in `mix`. The others keep to steady agents, which are never changed. */
export async function startLoad({ ledger, cleanup }, tenant, mix = FULL_MIX) {
  const steady = await inParallel(LANES_PER_SORT, () => tenant.newAgent());
  await inParallel(LANES_PER_SORT * 2, () => tenant.newAgent());
  const changing = () => tenant.agents.filter((agent) => !steady.includes(agent)).slice(-12);
  let isRunning = true;

  async function runLane(lane, weights, agents) {
    const pick = seededPicker(lane);
    const kinds = Object.entries(weights).flatMap(([kind, weight]) => Array(weight).fill(kind));
    while (isRunning) {
      const call = await attempt(tenant, pick(kinds), pick(agents()), pick);
      if (call?.status === 401 && call.kind !== "token") await tenant.logIn();
      if (call?.outcome === "unknown") await sleep(PAUSE_AFTER_FAILURE_MS);
    }
  }
  const lanes = inParallel(LANES_PER_SORT * 2, (lane) =>
    lane < LANES_PER_SORT ? runLane(lane, TOKEN_MIX, () => steady) : runLane(lane, mix, changing),
  );
  const callsSince = (moment) =>
    ledger.calls.filter((call) => call.organizationId === tenant.id && call.startedAt > moment);
  const steadyCallsSince = (moment) =>
    callsSince(moment).filter((call) => steady.some(({ agentId }) => agentId === call.agentId));

  function acknowledged(kinds, calls) {
    const start = ledger.now();
    return until(`each of ${kinds.join(", ")} is acknowledged`, () => {
      const answered = calls(start).filter((call) => call.outcome === "acknowledged");
      return kinds.every((kind) => answered.some((call) => call.kind === kind));
    });
  }
  async function stop() {
    isRunning = false;
    await lanes;
  }
  cleanup.defer(stop);

  const kindsOfCall = Object.keys(mix).filter((kind) => kind !== "tokenWithEndedSecret");
  const progress = () => acknowledged(kindsOfCall, callsSince);
  return {
    steadyCallsSince,
    /** Waits until a call of every kind has been made and acknowledged. */
    progress,
    steadyProgress: () => acknowledged(Object.keys(TOKEN_MIX), steadyCallsSince),
    /** Runs `fault` with a token and a change in flight, and with every kind of call acknowledged before and after. */
    async across(fault) {
      await progress();
      await until("a token request and a change are in flight", () => {
        const inFlight = ledger.inFlight.filter((call) => call.organizationId === tenant.id);
        return inFlight.some((call) => call.kind === "token") && inFlight.some((call) => call.isChange);
      });
      await fault();
      await progress();
    },
    stop,
  };
}
