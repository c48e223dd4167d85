// What is stored for Keeper, for badges, for an imported signing key, and for issuers whose keys were given.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from "jose";
import { expect, vi } from "vitest";
import { withKeeper } from "../keeper/secrets-manager.ts";
import { askForBadgeKeys, fetchBadge, newPublicAgent } from "../support/badges.ts";
import { must } from "../support/client.ts";
import { listen, startIssuer } from "../support/issuer.ts";
import { now } from "../support/keys.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { JWT_BEARER, newWorkloadAgent } from "../support/workloads.ts";

export const newSigningKey = () =>
  generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "pem" });

export const kidOf = (token) => decodeProtectedHeader(token).kid;

export async function warnedKeys(server) {
  const { data } = await must(200, server.operator.get("keys"));
  return data.filter(({ warning }) => warning).map(({ kid }) => kid);
}

async function addKeeper(server) {
  await using ending = new AsyncDisposableStack();
  const shareUrl = `https://keeper.example/vault/share/#${randomBytes(32).toString("base64url")}`;
  await using commander = await listen((_request, response) =>
    response.end(JSON.stringify({ status: "success", message: shareUrl })),
  );
  const setting = { commander: { url: commander.url, apiKey: "made-up" } };
  const { org, agent, keeper, ...world } = await withKeeper(server, (close) => ending.defer(close), setting);
  const record = await world.newRecord({ keeperUid: keeper.put("Database", "from Keeper") });
  const [lease, share] = [await world.ask(record), await world.ask(record, { delivery: "one_time_share" })];
  await vi.waitUntil(async () => (await world.read(share)).status === "ISSUED", EVENTUALLY);
  const { hostname, commanderUrl, lastSuccessAt } = await world.sync();
  const shown = { hostname, commanderUrl, lastSuccessAt };
  return { admin: org.adminClient, agent, record, lease, share, shareUrl, shown };
}

async function checkKeeper(server, { record, lease, share, ...saved }, isRecent) {
  const [admin, session] = [await server.login(saved.admin), await server.login(saved.agent)];
  expect(await must(200, admin.get("keeper"))).toMatchObject(saved.shown);
  const { store, keeperUid, vaultRevision } = record;
  expect(await must(200, admin.get(`records/${record.recordId}`))).toMatchObject({ store, keeperUid, vaultRevision });
  const redeem = async ({ path, claimToken }) => (await session.post(`${path}/redeem`, { claimToken })).body.value;
  expect([await redeem(lease), await redeem(share)]).toEqual(
    isRecent ? ["from Keeper", saved.shareUrl] : [undefined, undefined],
  );

  // The guard comes after the unsealing, so its refusal shows that the credentials open.
  const refusal = "was not asked: its address must be an https URL";
  expect((await must(200, admin.post("keeper/sync"))).lastError).toBe(`Keeper ${refusal}`);
  if (!isRecent) return expect.poll(() => server.sql("select from one_time_shares"), EVENTUALLY).toEqual([]);
  await must(200, session.post(`${share.path}/release`));
  await expect.poll(() => server.logLines().map(({ reason }) => reason), EVENTUALLY).toContain(`Commander ${refusal}`);
  await server.sql("delete from one_time_shares");
}

async function addGivenKeys(org) {
  await using signer = await startIssuer();
  const issuer = "urn:example:offline";
  const jwks = { keys: signer.keys.map(({ jwk, kid }) => ({ ...jwk, kid })) };
  const rule = { issuer, jwks, audience: "us", audienceClaim: "client_id", subject: "job" };
  const { agentId } = await newWorkloadAgent(org, rule);
  const partner = { name: "Offline", issuer, jwks, audience: "us", audience_claim: "client_id" };
  await must(201, org.admin.post("federation/partners", partner));
  const sign = (claims) => signer.sign({ iss: issuer, sub: "job", exp: now() + 1800, ...claims });
  return { agentId, rule, partner, right: await sign({ client_id: "us" }), wrong: await sign({ aud: "us" }) };
}

async function checkGivenKeys(server, admin, { agentId, rule, partner, right, wrong }, isRecent) {
  expect((await must(200, admin.get(`agents/${agentId}/trust-rules`))).data).toMatchObject([rule]);
  expect((await must(200, admin.get("federation/partners"))).data).toMatchObject([partner]);
  const isTaken = async (token) => {
    const form = { grant_type: JWT_BEARER, client_id: agentId, assertion: token };
    const answers = [await server.call("POST", "token", { form }), await admin.post("federation/verify", { token })];
    return answers.map(({ status }) => status === 200);
  };
  expect([...(await isTaken(wrong)), ...(await isTaken(right))]).toEqual([false, false, isRecent, isRecent]);
}

/** `replaced` is a token from before JWT_PRIVATE_KEY was set. */
export async function addIntegrations(server, replaced) {
  const org = await server.newOrganization();
  const { agentId } = await newPublicAgent(org, { owner: "badges" });
  return {
    ...{ admin: org.adminClient, agentId, badge: await fetchBadge(server, { agentId }) },
    kids: { replaced: kidOf(replaced), imported: kidOf(org.admin.token) },
    givenKeys: await addGivenKeys(org),
    keeper: await addKeeper(server),
  };
}

/** The state opens with the outbound guard on, since Keeper's and Commander's ports are someone else's by now. */
export async function checkIntegrations(stack, { agentId, badge, kids, ...saved }, isRecent) {
  const { server } = stack;
  const admin = await server.login(saved.admin);
  // A year on, both keyrings rotate, and the keys that signed until then stay published for a day.
  expect(kidOf(admin.token) === kids.imported).toBe(isRecent);
  expect(await warnedKeys(server)).toEqual(isRecent ? [kids.replaced] : []);
  const { resolverMetadata } = await must(200, askForBadgeKeys(server, { agentId }));
  const keys = createLocalJWKSet({ keys: resolverMetadata.verificationMethod.map((method) => method.publicKeyJwk) });
  await jwtVerify(badge, keys, { currentDate: new Date(stack.saved.savedAt) });
  expect(kidOf(await fetchBadge(server, { agentId })) === kidOf(badge)).toBe(isRecent);

  await checkGivenKeys(server, admin, saved.givenKeys, isRecent);
  await checkKeeper(server, saved.keeper, isRecent);
  await must(204, (await server.login(saved.keeper.admin)).delete("keeper"));
  await stack.restart({ ALLOW_PRIVATE_URLS: "true" });
}
