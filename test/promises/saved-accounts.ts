// A provider, which is in Postgres and in the object, and a connected account, which is in the object alone.
import { expect } from "vitest";
import { must } from "../support/client.ts";
import { OAuthClient } from "../support/grants.ts";
import { listen } from "../support/issuer.ts";
import { newPerson, Visitor } from "../support/people.ts";
import { addProvider, connect } from "../support/providers.ts";

/** It never expires, so the provider is not needed again. */
const ACCESS_TOKEN = "saved access token";

export async function addAccounts(server) {
  await using endpoint = await listen((_, response) => response.end(JSON.stringify({ access_token: ACCESS_TOKEN })));
  const thirdParty = {
    fields: { name: "Saved", identifier: "urn:example:saved", clientId: "id", clientSecret: "saved secret" },
    visit(url) {
      const { redirect_uri: uri, state } = Object.fromEntries(new URL(url).searchParams);
      return new URL(`${uri}?${new URLSearchParams({ code: "saved", state })}`);
    },
  };
  const org = await server.newOrganization();
  const agent = await org.newAgent([]);
  const resource = await org.newResource({ agentId: agent.agentId });
  const endpoints = { authorizationEndpoint: endpoint.url, tokenEndpoint: endpoint.url };
  const provider = await addProvider(org, thirdParty, { ...endpoints, agentIds: [agent.agentId] });
  const person = await newPerson(org, "admin", { scopes: ["files:read"] });
  const account = await connect(person, provider);
  return { id: org.id, issuer: org.issuer, agent, resource, email: person.email, account };
}

export async function checkAccounts(server, { id, issuer, agent, resource, email, account }) {
  const org = { id, issuer, server };
  // The operator's link is no recovery, so it leaves the account.
  const visitor = new Visitor(org);
  await must(
    200,
    visitor.useLink(await must(201, server.operator.post(`organizations/${id}/sign-in-link`, { email }))),
  );
  const api = await visitor.api();
  expect((await must(200, api.get("connected-accounts"))).data).toMatchObject([account]);
  expect(await must(200, api.get(`providers/${account.providerId}`))).toMatchObject({ hasClientSecret: true });
  const { access_token: token } = await (await OAuthClient.register(org, resource)).login({ visitor });
  const handedOver = await must(200, server.exchange(agent, token, { resource: account.identifier }));
  expect(handedOver.access_token).toBe(ACCESS_TOKEN);
}
