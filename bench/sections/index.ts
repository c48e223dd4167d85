import { audit } from "./audit.ts";
import { cold } from "./cold.ts";
import { gathering } from "./gathering.ts";
import { load } from "./load.ts";
import { marketplace } from "./marketplace.ts";
import { throughput } from "./throughput.ts";
import { verifier } from "./verifier.ts";

/** Each prints its tables, and gives its figures with `targets` and `problems`. A problem fails the run. */
export const SECTIONS = { throughput, gathering, cold, load, audit, marketplace, verifier };
