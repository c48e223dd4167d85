import { parseArgs } from "node:util";
import { SECTIONS } from "./sections/index.ts";

const SECTION_NAMES = Object.keys(SECTIONS);

export const USAGE = `Usage: npm run bench -- [options]

  --only a,b         Sections to run: ${SECTION_NAMES.join(", ")}
  --rows REGEX       Rows of the throughput and load sections to run, by name
  --rounds N         Timed rounds for each row (5)
  --seconds N        Length of a round (3)
  --load-seconds N   Length of each load test (60)
  --think-ms N       Also run the token load tests with this pause after each answer
  --quick            Tiny sizes: fails on a request error, and judges no speed
  --json FILE        Where the results go (dist/bench.json)
  --save-bundle DIR  Keep the bundle that this run builds, for a later --against
  --against DIR      Add ES256 issuance by another built bundle to the rounds
  --profile DIR      After the rounds, save a CPU profile of each AgentIdP row
  --keycloak DIR     Use this unpacked Keycloak (or set KEYCLOAK_HOME), and not the one from Maven`;

const FULL = {
  sharesServers: false,
  rounds: 5,
  seconds: 3,
  warmUpSeconds: 5,
  leadInSeconds: 0.8,
  connections: 64,
  agents: 10_000,
  organizations: 200,
  liveTokens: 2_000,
  restarts: 5,
  loadSeconds: 60,
  gatheringSeconds: 10,
  tokenClients: 1_000,
  registeringClients: 100,
  rotatingClients: 50,
  auditEvents: [100_000, 1_000_000],
  auditAgents: 100,
  auditReads: 21,
  publicAgents: 100_000,
  searches: 11,
  revocations: 200,
};

const QUICK = {
  sharesServers: true,
  rounds: 1,
  seconds: 0.3,
  warmUpSeconds: 0,
  leadInSeconds: 0,
  connections: 8,
  agents: 20,
  organizations: 4,
  liveTokens: 20,
  restarts: 1,
  loadSeconds: 0.3,
  gatheringSeconds: 0.2,
  tokenClients: 10,
  registeringClients: 5,
  rotatingClients: 5,
  auditEvents: [500, 3_000],
  auditAgents: 3,
  auditReads: 2,
  publicAgents: 1_000,
  searches: 1,
  revocations: 3,
};

const TEXT_FLAGS = ["only", "rows", "json", "save-bundle", "against", "profile", "keycloak"];
const NUMBER_FLAGS = ["rounds", "seconds", "load-seconds", "think-ms"];

export function readOptions(args) {
  const { values } = parseArgs({
    args,
    options: {
      quick: { type: "boolean", default: false },
      help: { type: "boolean" },
      ...Object.fromEntries([...TEXT_FLAGS, ...NUMBER_FLAGS].map((flag) => [flag, { type: "string" }])),
    },
  });
  function positive(flag) {
    if (values[flag] === undefined) return undefined;
    const value = Number(values[flag]);
    if (Number.isFinite(value) && value > 0) return value;
    throw new Error(`--${flag} must be a number above 0.`);
  }
  const sections = values.only?.split(",") ?? SECTION_NAMES;
  const unknown = sections.find((name) => !SECTION_NAMES.includes(name));
  if (unknown !== undefined) throw new Error(`There is no section "${unknown}".`);

  const sizes = values.quick ? QUICK : FULL;
  return {
    help: values.help,
    quick: values.quick,
    sections,
    rows: new RegExp(values.rows ?? "", "i"),
    json: values.json ?? "dist/bench.json",
    saveBundle: values["save-bundle"],
    against: values.against,
    profile: values.profile,
    keycloak: values.keycloak ?? process.env.KEYCLOAK_HOME,
    sizes: {
      ...sizes,
      rounds: Math.ceil(positive("rounds") ?? sizes.rounds),
      seconds: positive("seconds") ?? sizes.seconds,
      loadSeconds: positive("load-seconds") ?? sizes.loadSeconds,
      thinkMs: positive("think-ms"),
    },
  };
}
