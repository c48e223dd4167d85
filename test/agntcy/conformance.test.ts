import { Resolver } from "did-resolver";
import { base64url, createRemoteJWKSet, decodeJwt, decodeProtectedHeader, jwtVerify } from "jose";
import { beforeAll, describe, expect, test } from "vitest";
import { getResolver } from "web-did-resolver";
import { askForBadges, newPublicAgent } from "../support/badges.ts";
import { must } from "../support/client.ts";
import { follow } from "../support/guides.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { server } from "../support/shared.ts";
import { installVerifier, VERIFIER_FOLDER, verify } from "./verifier.ts";

const DAY = 86_400_000;
const NO_AGENT = "No active, public agent has this id";
const NO_KEY = "error verifying badge";

const badgesOf = (agent, on = server) => must(200, askForBadges(on, agent));
const headerOf = ({ vcs }) => decodeProtectedHeader(vcs[0].value);

const ENDINGS = {
  suspended: ({ admin }, { agentId }) => must(200, admin.patch(`agents/${agentId}`, { status: "suspended" })),
  decommissioned: ({ admin }, { agentId }) => must(204, admin.delete(`agents/${agentId}`)),
  "made private": ({ admin }, { agentId }) => must(200, admin.patch(`agents/${agentId}`, { isPublic: false })),
  "in a suspended organization": (org) => org.change({ status: "suspended" }),
};

describe("an agent's life", () => {
  let org;
  beforeAll(async () => {
    org = await server.newOrganization();
  });

  test("registration gives a DID that resolves, and decommissioning shows in its document", async () => {
    const { agentId, did } = await org.newAgent();
    // did:web is always https, and the server on loopback has no certificate.
    const resolver = new Resolver(getResolver({ fetch: (url, init) => fetch(url.replace("https:", "http:"), init) }));
    expect((await resolver.resolve(did)).didDocument).toMatchObject({ id: did, verificationMethod: { length: 1 } });
    await must(204, org.admin.delete(`agents/${agentId}`));
    expect(await must(410, server.call("GET", `agents/${agentId}/did`))).toMatchObject({
      id: did,
      service: [{ type: "AgentStatus", status: "decommissioned" }],
    });
  });

  test("its credential gets a token that the published keys verify", async () => {
    const agent = await org.newAgent();
    const keys = createRemoteJWKSet(new URL("/.well-known/jwks.json", server.url));
    const { payload } = await jwtVerify(await server.token(agent), keys, { issuer: server.url, typ: "at+jwt" });
    expect(payload).toMatchObject({ sub: agent.agentId, scope: "agents:read" });
  });

  test("it delegates a part of its scopes, until the link is revoked", async () => {
    const [from, to] = [await org.newAgent(["tokens:delegate", "agents:read"]), await org.newAgent([])];
    const token = await server.token(from);
    await must(403, server.delegate(token, to, "audit:read"));
    const link = await must(201, server.delegate(token, to, "agents:read"));
    expect(decodeJwt(link.token)).toMatchObject({ sub: from.agentId, act: { sub: to.agentId }, scope: "agents:read" });
    await must(200, server.as(link.token).get("agents"));
    await must(204, org.admin.delete(`delegation-chains/${link.chain_id}`));
    await must(401, server.as(link.token).get("agents"));
  });

  test("the compliance report passes on identity and on the audit trail", async () => {
    expect(await must(200, org.admin.get("compliance/report"))).toMatchObject({
      tenant_id: org.id,
      agntcy_schema_version: "1.0",
      overall_status: "pass",
      sections: [
        { name: "agent-identity", status: "pass" },
        { name: "audit-trail", status: "pass" },
      ],
    });
  });
});

describe("AGNTCY's command", () => {
  beforeAll(installVerifier, 600_000);

  test.each(Object.keys(ENDINGS))("verifies a badge until its agent is %s", async (ending) => {
    const org = await server.newOrganization();
    const agent = await newPublicAgent(org, { name: 'Zoë "the" 🤖' });
    const badges = await badgesOf(agent);
    expect(await verify(server, badges)).toContain(agent.did);
    await ENDINGS[ending](org, agent);
    await expect(verify(server, badges)).rejects.toThrow(NO_AGENT);
  });

  test("refuses a badge that was altered, or that says what is no longer true", async () => {
    const org = await server.newOrganization();
    const agent = await newPublicAgent(org);
    const badges = await badgesOf(agent);
    const [header, payload, signature] = badges.vcs[0].value.split(".");
    const altered = Buffer.from(payload, "base64url").toString().replace("talent-team", "other-team");
    const value = [header, base64url.encode(altered), signature].join(".");
    await expect(verify(server, { vcs: [{ ...badges.vcs[0], value }] })).rejects.toThrow(NO_KEY);

    await must(200, org.admin.patch(`agents/${agent.agentId}`, { owner: "other-team" }));
    await expect(verify(server, badges)).rejects.toThrow(NO_KEY);
    expect(await verify(server, await badgesOf(agent))).toContain("other-team");
  });

  test("runs as the guide has it", async () => {
    const org = await server.newOrganization();
    const env = { PATH: `${VERIFIER_FOLDER}:${process.env.PATH}`, HOME: "." };
    for (let run = 0; run < 2; run++) {
      const output = await follow("docs/guides/public-identity.md", org, env);
      expect(output).toMatch(/\nBadge verified successfully!.*text:translate.*\nsuspended\nrefused\n$/s);
    }
  });

  test("follows the agents while Postgres is down", async () => {
    await using stack = await startOwnStack();
    const org = await stack.server.newOrganization();
    const [agent, hidden] = [await newPublicAgent(org), await newPublicAgent(org)];
    const others = { suspended: await newPublicAgent(org), decommissioned: await newPublicAgent(org) };
    const hiddenBadges = await badgesOf(hidden, stack.server);
    await ENDINGS["made private"](org, hidden);
    await stack.postgres.stop();
    await stack.restart();

    await expect(verify(stack, hiddenBadges)).rejects.toThrow(NO_AGENT);
    for (const [ending, other] of Object.entries(others)) {
      const badges = await badgesOf(other, stack.server);
      await verify(stack, badges);
      await ENDINGS[ending](org, other);
      await expect(verify(stack, badges)).rejects.toThrow(NO_AGENT);
    }
    await must(503, org.admin.patch(`agents/${agent.agentId}`, { isPublic: false }));
    await verify(stack, await badgesOf(agent, stack.server));
  });

  test("verifies whatever signs the tokens, across rotations, and until the key is deleted", async () => {
    await using stack = await startOwnStack({ JWT_ALGORITHM: "EdDSA", KEY_PUBLISH_LEAD_SECONDS: "0" });
    const { operator } = stack.server;
    const org = await stack.server.newOrganization();
    const agent = await newPublicAgent(org);
    const first = await badgesOf(agent, stack.server);
    expect([decodeProtectedHeader(org.admin.token).alg, headerOf(first).alg]).toEqual(["EdDSA", "RS256"]);
    await must(200, operator.post("keys/rotate", { algorithm: "ES256" }));
    await verify(stack, first);

    await stack.travelTo(Date.now() + 89.9 * DAY);
    const before = await badgesOf(agent, stack.server);
    await stack.travelTo(Date.now() + 90.1 * DAY);
    const after = await badgesOf(agent, stack.server);
    expect(headerOf(after).kid).not.toBe(headerOf(before).kid);
    await verify(stack, before);

    const { data } = await must(200, operator.get("keys?purpose=badges"));
    await must(204, operator.delete(`keys/${data.find(({ status }) => status === "retired").kid}`));
    await expect(verify(stack, before)).rejects.toThrow(NO_KEY);
    await verify(stack, after);
  });
});
