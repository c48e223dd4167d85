import { test } from "vitest";
import { check } from "./checker/index.ts";
import { startRig } from "./rig/index.ts";

/** Long enough that a wait which gives up can say so, and the stack is still stopped. */
export const SCENARIO_TIMEOUT_MS = 150_000;

/** Runs a scenario on a stack of its own, with `edits` made to the bundle, and then the checker. */
export async function runAndCheck(scenario, edits = []) {
  await using rig = await startRig([...(scenario.edits ?? []), ...edits], scenario.settings);
  await scenario.run(rig);
  await check(rig);
}

export function testScenarios(scenarios) {
  for (const scenario of scenarios) test(scenario.name, { timeout: SCENARIO_TIMEOUT_MS }, () => runAndCheck(scenario));
}
