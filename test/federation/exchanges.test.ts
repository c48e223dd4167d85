import { decodeJwt } from "jose";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { describeAgent } from "../../sdk/typescript/src/verifier/claims.ts";
import { must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { server } from "../support/shared.ts";

let org, resource, agent;
beforeAll(async () => {
  org = await server.newOrganization();
  resource = (await org.newResource({ requireProvenActor: true })).identifier;
  agent = await org.newAgent(["files:read"]);
});

async function newPartner(fields) {
  const issuer = await startIssuer();
  onTestFinished(issuer.close);
  const partner = issuer.asPartner({ audience: "us", allowed_scopes: ["files:read"], ...fields });
  const { id } = await must(201, org.admin.post("federation/partners", partner));
  const exchange = async (claims) => server.exchange(agent, await issuer.sign({ aud: "us", ...claims }), { resource });
  return { id, path: `federation/partners/${id}`, exchange };
}

const actOf = (...names) => names.reduce((act, sub) => ({ sub, act }), undefined);

test.each([
  "http://sts.example/adfs/services/trust",
  "urn:federation:corp",
  "accounts.example",
  "https://idp.internal/?tenant=1",
])("a partner can be named %s", async (iss) => {
  const partner = await newPartner({ issuer: iss });
  await must(200, partner.exchange({ iss }));
  await must(400, partner.exchange({ iss: `${iss}/` }));
});

test("a Cognito access token is exchanged by its client_id, until the partner goes back to aud", async () => {
  const partner = await newPartner({ audience_claim: "client_id" });
  const cognito = { aud: undefined, client_id: "us", token_use: "access", scope: "aws.cognito.signin.user.admin" };
  const { access_token } = await must(200, partner.exchange(cognito));
  await must(400, partner.exchange({ ...cognito, client_id: "another", aud: "us" }));
  await must(400, partner.exchange({ ...cognito, scope: "aws.cognito.signin.user.admin files:write" }));
  expect((await org.events({ action: "call.denied" })).map(({ metadata }) => metadata.unverified)).toContainEqual(
    expect.objectContaining({ sub: "user-1", client_id: "another" }),
  );
  await must(200, org.admin.patch(partner.path, { audience_claim: "aud" }));
  await must(400, partner.exchange(cognito));
  expect(await org.isActive(access_token)).toBe(false);
});

test("a partner's actors stay in the chain, are never the proven agent, and use up none of its depth", async () => {
  const partner = await newPartner();
  const names = [org.adminClient.agentId, "gateway", "3", "4", "5", "6"];
  let { access_token: token } = await must(200, partner.exchange({ act: actOf(...names) }));
  const chain = [...["user-1", ...names].map((name) => `partner:${partner.id}:${name}`), agent.agentId];
  expect(describeAgent(decodeJwt(token))).toMatchObject({ chain, provenAgentId: agent.agentId });
  expect((await org.events({ action: "token.issued" })).at(-1).metadata.chain).toEqual(chain);
  expect((await must(200, org.admin.get("delegation-chains"))).data[0]).toMatchObject({ chain, parent_chain_id: null });

  for (let links = 1; links < 5; links++) token = (await must(200, server.exchange(agent, token))).access_token;
  expect((await server.exchange(agent, token)).body.error_description).toContain("at most 5 links");
  await must(200, org.admin.patch(partner.path, { status: "suspended" }));
  expect(await org.isActive(token)).toBe(false);
});

test("a token with the longest names that a partner can give is exchanged again", async () => {
  const names = { sub: "😀".repeat(512), act: actOf(...Array(8).fill('"'.repeat(128))) };
  let { access_token: token } = await must(200, (await newPartner()).exchange(names));
  for (let links = 1; links < 5; links++) token = (await must(200, server.exchange(agent, token))).access_token;
  expect(await org.isActive(token)).toBe(true);
});

test("an act that cannot be carried is refused, and not dropped", async () => {
  const partner = await newPartner();
  for (const act of [
    "gateway",
    {},
    { sub: 5 },
    { sub: "a", act: [] },
    actOf(..."123456789"),
    actOf(...Array(3).fill("x".repeat(400))),
  ])
    expect((await must(400, partner.exchange({ act }))).error_description).toContain("each actor in act");
  const subOf = async (act) => decodeJwt((await must(200, partner.exchange({ act }))).access_token).act.act?.sub;
  expect([await subOf({ client_id: "api" }), await subOf(null)]).toEqual([`partner:${partner.id}:api`, undefined]);
});
