import { execFile, execFileSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { basic, must } from "../support/client.ts";
import { startMockProvider } from "../support/providers.ts";
import { startProxy } from "../support/proxy.ts";
import { startFuzzedStack, withPerson } from "./support.ts";

const VERSION = "4.32.5";
const { FUZZ_EXAMPLES = "3", FUZZ_SEED = "1" } = process.env;
const CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
const FOR_PEOPLE =
  /^\w+ (\/o\/|\/.well-known\/.*\/o\/|(me|people|grants|approvals|providers|connected-accounts|attention)\b)/;

function install() {
  const venv = path.resolve(".tools", `schemathesis-${VERSION}`);
  if (!existsSync(`${venv}/bin/schemathesis`)) {
    execFileSync("python3", ["-m", "venv", venv]);
    execFileSync(`${venv}/bin/pip`, [
      "install",
      "--quiet",
      "--no-compile",
      "--disable-pip-version-check",
      `schemathesis==${VERSION}`,
    ]);
  }
  return `${venv}/bin/schemathesis`;
}

/** With one of each thing. `ids` has them by the part of a path that comes before an id. */
async function newOrganization(server) {
  const world = await withRequester(server, "review");
  const { org } = world;
  const record = await world.newRecord({ value: "value" });
  const agent = await org.newAgent([], { isPublic: true, endpoint: "https://agent.example" });
  const hook = { name: "Hook", url: "https://hooks.example.com", events: ["partner.*"] };
  const ids = {
    agents: agent.agentId,
    credentials: agent.credentialId,
    records: record.recordId,
    "access-requests": (await world.ask(record)).requestId,
    resources: (await org.newResource()).resourceId,
    webhooks: (await must(201, org.admin.post("webhooks", hook))).id,
    "delegation-chains": (await must(201, server.delegate(org.admin.token, agent, "agents:read"))).chain_id,
    audit: (await org.events())[0].eventId,
    organizations: org.id,
  };
  return Object.assign(org, { ids });
}

/** Puts in real ids, since random ones would nearly all get a 404. Those that match `unknown` stay. */
function withRealIds(url, ids, unknown) {
  return url.replace(/(?<![a-z-])([a-z-]+)\/[\da-f-]{36}(?=$|[/?])/gi, (whole, kind) =>
    ids[kind] && !unknown.test(whole) ? `${kind}/${ids[kind]}` : whole,
  );
}

test(
  "Schemathesis, signed in, gets no 5xx and no answer outside the OpenAPI document",
  { timeout: 3_600_000 },
  async () => {
    const thirdParty = await startMockProvider();
    await using stack = await startFuzzedStack(thirdParty);
    const { server } = stack;
    let org = await newOrganization(server);
    const statuses = new Set();
    const reached = new Set();

    /** The fuzzer may have signed the person out, or taken their role. */
    async function signedInPerson() {
      if ((await org.world?.person.api.get("people"))?.status !== 200) {
        if (org.world || (await org.admin.get("agent-info")).status === 401) org = await newOrganization(server);
        org.world = await withPerson(server, thirdParty, org);
      }
      return org.world;
    }

    // It signs each request in, and replaces an organization whose admin the fuzzer has stopped.
    const proxy = await startProxy(server.url);
    proxy.fault = async ({ line, request, response, pass }) => {
      const isOperators = /^\w+ (organizations|keys|resource-identifiers|compliance\/controls\/run)/.test(line);
      const world = FOR_PEOPLE.test(line) ? await signedInPerson() : undefined;
      const client = /^POST (token|\/o\/[^/]+\/(token|backchannel))$/.test(line) && (world?.agent ?? org.adminClient);
      const url = request.url.replace(/\bwait=\d\d?\b/, "wait=0");
      request.url = withRealIds(url, { ...org.ids, ...world?.ids }, world ? /1$/ : /[01]$/);
      const send = () =>
        pass({
          authorization: client
            ? basic(client.clientId, client.clientSecret)
            : `Bearer ${isOperators ? server.operatorToken : (world?.person.api ?? org.admin).token}`,
          "x-test-address": `10.0.${randomInt(256)}.${randomInt(256)}`,
          ...(world && { origin: world.person.visitor.origin, cookie: world.person.visitor.cookie }),
        });
      let answer = await send();
      if (answer.statusCode === 401 && (await org.admin.get("agent-info")).status === 401) {
        answer.resume();
        org = await newOrganization(server);
        answer = await send();
      }
      // A deletion is followed by a new organization, so that later calls still find something to act on.
      if (answer.statusCode === 204 && request.method === "DELETE") org = await newOrganization(server);
      statuses.add(answer.statusCode);
      if (world && answer.statusCode < 300)
        for (const [kind, id] of Object.entries(world.ids))
          if (request.url.includes(`${kind}/${id}`)) reached.add(kind);
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      return true;
    };

    const isLong = Number(FUZZ_EXAMPLES) > 10;
    const args = [
      ...[
        "run",
        `${server.url}/openapi.json`,
        `--url=${proxy.url}`,
        `--checks=${CHECKS}`,
        `--seed=${FUZZ_SEED}`,
        "--no-color",
      ],
      ...[
        `--max-examples=${FUZZ_EXAMPLES}`,
        `--phases=${isLong ? "coverage,fuzzing,stateful" : "fuzzing"}`,
        "--generation-database=none",
      ],
      ...["--suppress-health-check=all", "--exclude-operation-id-regex=Alias"],
    ];
    const { code, report } = await new Promise((resolve) =>
      execFile(install(), args, { cwd: path.dirname(stack.objectsDir), maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, report: stdout + stderr }),
      ),
    );
    console.log(`${proxy.seen.length} requests\n${code === 0 ? report.slice(report.indexOf("SUMMARY")) : report}`);
    expect(code).toBe(0);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 400, 404]));
    expect([...reached]).toEqual(
      expect.arrayContaining(["o", "people", "sessions", "passkeys", "grants", "providers", "connected-accounts"]),
    );
  },
);
