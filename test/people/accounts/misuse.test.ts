// What an admin, a person or a provider who means harm can do with connected accounts.
import { randomUUID } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { must } from "../../support/client.ts";
import { handIn, signInThrough, startCompanyProvider } from "../../support/company-provider.ts";
import { FILE_SCOPES, OAuthClient } from "../../support/grants.ts";
import { startIssuer } from "../../support/issuer.ts";
import { Visitor } from "../../support/people.ts";
import {
  addProvider,
  connect,
  consentAt,
  startMockProvider,
  withAccount,
  withProvider,
} from "../../support/providers.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";

test("an admin who names their own keys for the company's issuer gets no one's account by an ID-JAG", async () => {
  const { org, agent, resource, provider, client, handOver } = await withProvider(server, await startMockProvider());
  const [company, admins] = [await startCompanyProvider(), await startIssuer()];
  onTestFinished(admins.close);
  onTestFinished(company.close);
  await company.connect(org, { autoJoin: { role: "member", scopes: FILE_SCOPES } });
  const [{ issuer }, sub, visitor] = [company, "dana", new Visitor(org)];
  await must(200, signInThrough(company, visitor, { sub }));
  const victim = { visitor, personId: (await must(200, (await visitor.api()).get("me"))).personId };
  await connect(victim, provider);

  await must(201, org.admin.post("federation/partners", admins.asPartner({ issuer, accepts_id_jag: true })));
  const claims = { iss: issuer, sub, aud: org.issuer, client_id: agent.clientId, jti: randomUUID() };
  const assertion = await admins.sign({ ...claims, resource: resource.identifier }, { typ: "oauth-id-jag+jwt" });
  const form = { grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer", assertion };
  const { access_token: token } = await must(200, new OAuthClient(org, agent).token(form));
  expect((await must(400, handOver({ token }))).error_description).toContain("ID-JAG");
  await must(200, handOver({ token: (await client.login(victim)).access_token }));
});

test("the offer names every host that is sent the refresh token", async () => {
  const [mock, admins] = [await startMockProvider(), await startMockProvider()];
  const { revocationEndpoint } = admins.fields;
  const { org, person, provider } = await withProvider(server, mock, { revocationEndpoint });
  const { offer } = await must(200, person.visitor.post(`${provider.path}/review`, {}));
  mock.answer = () => ({ access_token: "access", refresh_token: "refresh" });
  const { accountId } = await connect(person, provider);
  await must(204, org.admin.delete(`connected-accounts/${accountId}`));
  await expect.poll(() => admins.requests.map(({ form }) => form.token), EVENTUALLY).toContain("refresh");
  expect(offer.revocationHost).toBe(new URL(admins.url).host);
});

test.for([[400, { error: "invalid_grant" }], [404]])(
  "an access token is revoked though the provider answers %i for the refresh token",
  async (refusal) => {
    const mock = await startMockProvider(({ path, form }) => {
      if (path === "/token") return { access_token: "access", refresh_token: "refresh" };
      return form.token === "refresh" ? refusal : {};
    });
    const { org, account } = await withAccount(server, mock);
    await must(204, org.admin.delete(account.path));
    const sent = () => mock.at("/revoke").map(({ form }) => form.token);
    await expect.poll(() => sent().length, EVENTUALLY).toBeGreaterThan(2);
    expect(sent().slice(0, 3)).toEqual(["refresh", "access", "refresh"]);
  },
);

test("a person cannot pile up tokens that wait to be revoked, and keeps no one else from connecting", async () => {
  const mock = await startMockProvider(({ path }) => (path === "/token" ? { access_token: randomUUID() } : [503]));
  const { org, person, provider, newUser } = await withProvider(server, mock);
  for (let times = 0; times < 12; times++) {
    const { accountId } = await connect(person, provider);
    await must(204, person.api.delete(`connected-accounts/${accountId}`));
  }
  expect((await must(503, handIn(person.visitor, await consentAt(person, provider)))).message).toContain("to revoke");
  expect(mock.at("/token")).toHaveLength(12);
  await connect(await newUser(), provider);
  await connect(person, await addProvider(org, await startMockProvider()));
});
