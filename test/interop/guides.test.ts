import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { must } from "../support/client.ts";
import { folderFor, follow, LOAD_ADMIN, runScript } from "../support/guides.ts";
import { server } from "../support/shared.ts";

const idOf = async (org, name) => (await must(200, org.admin.get(`agents?q=${name}`))).data[0].agentId;

test("the README leads to a verified token", async () => {
  const org = await server.newOrganization();
  const output = await follow("README.md", org);
  expect(output).toContain(`sub: '${org.adminClient.clientId}'`);
  expect(output).toContain(`iss: '${org.issuer}'`);
  expect(output).toContain('"active":true');
});

test("the README's check refuses another organization's tokens, from either issuer", async () => {
  const [org, other] = await Promise.all([server.newOrganization(), server.newOrganization()]);
  const [check] = /^ISSUER=.*?;'$/ms.exec(readFileSync("README.md", "utf8"));
  for (const issuer of [other.issuer, undefined]) {
    const TOKEN = await server.token({ ...other.adminClient, issuer });
    const checking = runScript(folderFor("README.md", org), [LOAD_ADMIN, `${check} 2>&1 | cat`], { TOKEN });
    expect(await checking).toContain('unexpected "iss" claim value');
  }
});

test("the reference shows a token from each issuer", async () => {
  const org = await server.newOrganization();
  const output = await follow("docs/reference/tokens.md", org);
  expect(output.trim().split(/\s+/)).toEqual(["iss", org.issuer, "iss", server.url]);
});

test("an agent's life runs as the guide has it", async () => {
  expect(await follow("docs/guides/agents.md", await server.newOrganization())).toBe(
    "suspended\nfalse\ntoken.introspected,agent.suspended,token.issued,credential.generated,agent.created\n",
  );
});

test("finding and stopping an agent runs as the guide has it, twice", async () => {
  const org = await server.newOrganization();
  for (let run = 0; run < 2; run++) {
    const output = await follow("docs/guides/stopping.md", org);
    const [{ agentId }] = (await must(200, org.admin.get("agents"))).data;
    expect(output).toMatch(/invalid_scope.*call\.denied.*The agent is suspended/s);
    expect(output).toContain(agentId);
  }
});

test("delegating to a sub-agent runs as the guide has it", async () => {
  const org = await server.newOrganization();
  for (let run = 0; run < 2; run++) {
    const lines = (await follow("docs/guides/delegation.md", org)).trim().split("\n");
    const ids = [await idOf(org, "orchestrator"), await idOf(org, "worker")];
    expect(lines).toEqual(["files:read", ...ids, "The token has been revoked"]);
  }
});

test("the SDK's first run goes as its README has it", async () => {
  const org = await server.newOrganization();
  const { port, release } = await reservePort(0);
  release();
  const output = await follow("sdk/typescript/README.md", org, { FILES_URL: `http://127.0.0.1:${port}` });
  expect(output).toBe(`Reports for ${await idOf(org, "reader")}\nunauthorized_client\n`);
});

test("the command line's first run goes as the guide has it", async () => {
  const output = await follow("docs/reference/cli.md", await server.newOrganization());
  expect(output).toMatch(/ranker@example.com.*\nactive +true\n.*router@example.com +created.*\nverified +true\n/s);
  expect(output).toMatch(/maxCallsPerDay +200\n.*maxCallsPerDay +600\n.*suspended +1\n/s);
});
