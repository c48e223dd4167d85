import { testScenarios } from "./run-scenario.ts";
import * as scenarios from "./scenarios/stops.ts";

testScenarios(Object.values(scenarios).flat());
