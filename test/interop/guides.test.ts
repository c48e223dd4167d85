import { expect, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { must } from "../support/client.ts";
import { folderFor, follow, runScript } from "../support/guides.ts";
import { server } from "../support/shared.ts";

const idOf = async (org, name) => (await must(200, org.admin.get(`agents?q=${name}`))).data[0].agentId;

test("the guide's check with jose refuses another organization's tokens, from either issuer", async () => {
  const [org, other] = await Promise.all([server.newOrganization(), server.newOrganization()]);
  const folder = folderFor("docs/guides/jwt-libraries.md", org);
  for (const issuer of [other.issuer, undefined]) {
    const env = {
      ISSUER: org.issuer,
      AUDIENCE: server.url,
      TOKEN: await server.token({ ...other.adminClient, issuer }),
    };
    expect(await runScript(folder, ["node verify.mjs"], env)).toBe('Refused: unexpected "iss" claim value\n');
  }
});

test("the reference shows a token from each issuer", async () => {
  const org = await server.newOrganization();
  const output = await follow("docs/reference/tokens.md", org);
  expect(output.trim().split(/\s+/)).toEqual(["iss", org.issuer, "iss", server.url]);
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
