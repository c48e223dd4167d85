import { parseEnv } from "node:util";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { server } from "../support/shared.ts";
import { asAdmin, newShell } from "./support.ts";

const issuerOf = async (issuing) => decodeJwt((await issuing).accessToken).iss;

test("token get uses the organization's issuer when the flag asks for it, and only then", async () => {
  const { org, json, run } = await asAdmin();
  const env = { AGENTIDP_ORGANIZATION_ISSUER: org.issuer };
  expect(await issuerOf(json("token get", { env }))).toBe(server.url);
  expect(await issuerOf(json("token get --organization-issuer"))).toBe(org.issuer);
  expect(await issuerOf(json(`token get --organization-issuer ${org.issuer}`))).toBe(org.issuer);
  expect(await run(`token get --organization-issuer ${server.url}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("/o/{organizationId}"),
  });
});

test("a profile keeps the organization's issuer for the same agent, until it is told otherwise", async () => {
  const [org, other] = await Promise.all([server.newOrganization(), server.newOrganization()]);
  const { json, run } = newShell();
  async function issuerAfter(flags, { clientId, clientSecret } = org.adminClient) {
    const saved = await run(`configure --client-id ${clientId} ${flags}`.trim(), { input: clientSecret });
    expect(saved.code, saved.stderr).toBe(0);
    return issuerOf(json("token get"));
  }
  expect(await issuerAfter(`--url ${server.url} --organization-issuer`)).toBe(org.issuer);
  expect(await issuerAfter("")).toBe(org.issuer);
  expect(await issuerAfter("--no-organization-issuer")).toBe(server.url);
  expect(await issuerAfter(`--url ${org.issuer}`)).toBe(org.issuer);
  expect(await issuerAfter("", other.adminClient)).toBe(server.url);
});

test("a scaffolded agent is given the organization's issuer", async () => {
  const { org, json, read } = await asAdmin();
  await json("scaffold starter");
  expect(parseEnv(read("starter/.env"))).toMatchObject({
    AGENTIDP_API_URL: server.url,
    AGENTIDP_ORGANIZATION_ISSUER: org.issuer,
  });
  expect(read("starter/agent.js")).toContain("organizationIssuer: process.env.AGENTIDP_ORGANIZATION_ISSUER");
});
