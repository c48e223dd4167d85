import { testScenarios } from "./run-scenario.ts";
import * as scenarios from "./scenarios/acting.ts";

testScenarios(Object.values(scenarios));
