// npm run test:mutation [pattern] [tests]. Lists the checks whose loss no test notices. A pattern picks mutants by file
// or code, and tries every test file on them, or those that the second pattern picks.
import { globSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Writable } from "node:stream";
import { createVitest } from "vitest/node";
import { readBundle } from "../../local/workerd/bundle.ts";
import { startSharedStack } from "../support/global-setup.ts";
import { instrument } from "./instrument.ts";
import { mutateRego } from "./rego.ts";

const inObject = (...names) => names.map((name) => `durable-objects/organization/${name}.ts`);
const SOURCES = [
  ...inObject("admission/admit", "admission/login", "admission/client-secrets", "admission/calls"),
  ...inObject("admission/grants", "admission/issuance", "admission/targets", "limits/metering", "store/revocations"),
  ...inObject("admission/onward", "grants/onward-consent", "store/approvals"),
  ...inObject("approvals/requesting", "approvals/deciding", "approvals/collecting"),
  ...inObject("people/active-people", "people/links", "people/sessions", "people/sign-in", "people/sso"),
  ...inObject("grants/client-admission", "grants/consent", "grants/id-jag", "grants/offers", "grants/redeeming"),
  "core/clients/policy.ts",
  "core/clients/redirect-uris.ts",
  "worker/auth/same-origin.ts",
  "worker/oauth/authorization/request.ts",
  "worker/oauth/clients/authentication.ts",
  "worker/oauth/tokens/grants/id-jag.ts",
  "worker/people/sign-in/routes.ts",
  "worker/people/sso/sign-in.ts",
  "worker/auth/policy.ts",
  "worker/people/approvals/backchannel.ts",
  "worker/oauth/tokens/grants/token-exchange.ts",
  "core/tokens/authorization-details.ts",
  "worker/oauth/delegation/index.ts",
  "core/audit/events.ts",
  "durable-objects/organization-client/verification.ts",
];
const TESTS = globSync([
  "test/{agents,audit,auth,federation,guarantees,oauth,organizations}/**/*.test.ts",
  "test/interop/metadata.test.ts",
  "test/people/{approvals,grants,registry,sign-in,sso,takeover}.test.ts",
]).filter(
  (file) => !/model|outbound|route-by-caller|rogue-agent|billing|analytics|marketplace|public-identity/.test(file),
);
/** A mutant that outlasts this many of the files that reach it is listed, with how many were not tried. */
const MOST_FILES = process.argv[2] ? Infinity : 4;

const pattern = new RegExp(process.argv[2] ?? "");
await using stack = await startSharedStack();
const { shared, worker } = stack;
const main = path.join(shared.bundleDir, readBundle(shared.bundleDir).mainModule);
const { mutants, withMutant } = instrument(readFileSync(main, "utf8"), SOURCES);

async function activate(id) {
  await worker.kill();
  writeFileSync(main, withMutant(id));
  writeFileSync(shared.log, "");
  await worker.start();
}

const provide = { shared: { ...shared, ownStacksLog: shared.log } };
const quiet = new Writable({ write: (_chunk, _encoding, done) => done() });
const options = {
  config: false,
  watch: false,
  bail: 1,
  reporters: [{}],
  testTimeout: 20_000,
  hookTimeout: 20_000,
  provide,
};
const vitest = await createVitest("test", options, {}, { stdout: quiet, stderr: quiet });

async function passes(file) {
  const { testModules } = await vitest.runTestSpecifications([
    vitest.getRootProject().createSpecification(path.resolve(file)),
  ]);
  return testModules.find(({ moduleId }) => moduleId === path.resolve(file)).state() === "passed";
}

const runs = [];
for (const file of TESTS.filter((name) => new RegExp(process.argv[3] ?? "").test(name))) {
  await activate(-1);
  const startedAt = performance.now();
  if (!(await passes(file))) throw new Error(`${file} fails without a mutant`);
  const reached = [...readFileSync(shared.log, "utf8").matchAll(/^mutant-reached (\d+)/gm)].map(([, id]) => Number(id));
  runs.push({ file, ms: performance.now() - startedAt, reached });
}
runs.sort((a, b) => a.ms - b.ms);

const results = mutateRego(pattern);
const report = ({ verdict, file, code, forced }) =>
  verdict !== "killed" && console.log(`${verdict}: ${file}: ${code} → ${forced}`);
results.forEach(report);
for (const [id, mutant] of mutants.entries()) {
  if (!pattern.test(`${mutant.file} ${mutant.code}`)) continue;
  const reaching = runs.filter(({ reached }) => reached.includes(id));
  const untried = reaching.length - MOST_FILES;
  let verdict =
    reaching.length === 0 ? "never mattered" : untried > 0 ? `survived, ${untried} files untried` : "survived";
  if (reaching.length > 0) await activate(id);
  for (const { file } of reaching.slice(0, MOST_FILES)) {
    if (await passes(file)) continue;
    verdict = "killed";
    break;
  }
  results.push({ ...mutant, verdict });
  report(results.at(-1));
}
await vitest.close();
// Vitest sets it for each test that failed, which here is a mutant that was noticed.
process.exitCode = 0;
console.log(
  `${results.filter(({ verdict }) => verdict === "killed").length} of ${results.length} mutants were killed.`,
);
