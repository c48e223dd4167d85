import { testScenarios } from "./run-scenario.ts";
import { crashBeforeShipping, crashBeforeTrim, crashesWithLocks } from "./scenarios/write-path.ts";

testScenarios([...crashesWithLocks, crashBeforeShipping, crashBeforeTrim]);
