import { testScenarios } from "./run-scenario.ts";
import * as scenarios from "./scenarios/batches.ts";

testScenarios(Object.values(scenarios));
