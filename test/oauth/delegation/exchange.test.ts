import { decodeJwt } from "jose";
import { beforeAll, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { isRevokedBy, readFeed } from "../../support/feed.ts";
import { signAgain, server } from "../../support/shared.ts";

const ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";

let org, files, backup, holder, actor;
beforeAll(async () => {
  org = await server.newOrganization();
  [files, backup] = [(await org.newResource()).identifier, (await org.newResource()).identifier];
  actor = await org.newAgent(["audit:read", "files:write"]);
  holder = await org.newAgent(["agents:read", "tokens:delegate", "org:admin", "files:read"], {
    mayDelegateTo: [actor.agentId],
  });
});

const claimsOf = async (pending) => decodeJwt((await must(200, pending)).access_token);
const errorOf = async (pending) => (await must(400, pending)).error;

test("the client becomes the actor, with the subject's scopes and none of its own", async () => {
  const subject = await server.token(holder);
  const claims = await claimsOf(server.exchange(actor, subject));
  expect(claims).toMatchObject({
    sub: holder.agentId,
    act: { sub: actor.agentId },
    scope: "agents:read tokens:delegate",
    exp: decodeJwt(subject).exp,
  });
  expect(
    (await claimsOf(server.exchange(actor, subject, { scope: "agents:read audit:read org:admin openid" }))).scope,
  ).toBe("agents:read");
  expect(await errorOf(server.exchange(actor, subject, { scope: "audit:read" }))).toBe("invalid_scope");
  expect(await errorOf(server.exchange(actor, subject, { resource: files }))).toBe("invalid_scope");
  expect((await must(200, org.admin.get("delegation-chains"))).data.map((link) => link.chain_id)).toContain(claims.jti);
});

test("only the present holder, and those it lists, may exchange a token", async () => {
  const [stranger, subject] = [await org.newAgent(), await server.token(holder)];
  expect((await must(400, server.exchange(stranger, subject))).error_description).toContain("mayDelegateTo");
  const passedOn = await must(201, server.delegate(subject, stranger, "agents:read"));
  expect(await errorOf(server.exchange(actor, passedOn.token))).toBe("invalid_request");
  await must(200, server.exchange(stranger, passedOn.token));
  await must(401, server.exchange({ ...actor, clientSecret: "wrong" }, subject));
});

test("every audience is honoured or refused, and a resource's token is good for no other", async () => {
  const forFiles = await server.token(holder, { resource: files });
  expect((await claimsOf(server.exchange(actor, forFiles))).aud).toBe(files);
  for (const form of [
    { resource: backup },
    { audience: [files, backup] },
    { audience: server.url },
    { audience: "unknown" },
  ]) {
    expect(await errorOf(server.exchange(actor, forFiles, form))).toBe("invalid_target");
  }
  const { token } = await must(201, server.delegate(await server.token(holder), actor, "agents:read files:read"));
  expect(await claimsOf(server.exchange(actor, token, { resource: files, audience: backup }))).toMatchObject({
    aud: [files, backup],
    scope: "files:read",
  });
});

test("a subject that is not a live access token of the organization is an invalid_request", async () => {
  const { access_token: live, id_token } = await must(
    200,
    server.requestToken(holder, { scope: "openid agents:read" }),
  );
  const revoked = await server.token(holder);
  await must(200, org.admin.form("token/revoke", { token: revoked }));
  for (const token of [
    "",
    "garbage",
    id_token,
    revoked,
    await signAgain(live, { exp: 1 }),
    (await server.newOrganization()).admin.token,
  ]) {
    expect(await errorOf(server.exchange(actor, token))).toBe("invalid_request");
  }
  for (const form of [
    { subject_token_type: "" },
    { requested_token_type: "urn:ietf:params:oauth:token-type:id_token" },
  ]) {
    expect(await errorOf(server.exchange(actor, live, form))).toBe("invalid_request");
  }
});

test("an actor_token, if there is one, is a live token of the client's", async () => {
  const [subject, own] = [await server.token(holder), await server.token(actor)];
  const withActor = (actor_token) => server.exchange(actor, subject, { actor_token, actor_token_type: ACCESS_TOKEN });
  await must(200, withActor(own));
  await must(400, withActor(org.admin.token));
  await must(200, org.admin.form("token/revoke", { token: own }));
  await must(400, withActor(own));
});

test("a token that was narrowed to one audience ends when the other audience ends its parent", async () => {
  const other = await org.newResource();
  const parent = await server.token(holder, { resource: [files, other.identifier] });
  const child = (await must(200, server.exchange(actor, parent, { resource: files }))).access_token;
  const grandchild = (await must(200, server.exchange(actor, child))).access_token;
  await must(204, org.admin.delete(`resources/${other.resourceId}`));
  const { entries } = await readFeed(org.admin);
  for (const token of [parent, child, grandchild])
    expect([await org.isActive(token), isRevokedBy(entries, token)]).toEqual([false, true]);
});
