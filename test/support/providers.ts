// Third parties at which people have accounts, and connecting one as the pages do.
import { randomUUID } from "node:crypto";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import Provider from "oidc-provider";
import { onTestFinished } from "vitest";
import { must } from "./client.ts";
import { handIn } from "./company-provider.ts";
import { FILE_SCOPES, OAuthClient } from "./grants.ts";
import { listen } from "./issuer.ts";
import { newKey } from "./keys.ts";
import { newPerson } from "./people.ts";

const CLIENT = { clientId: "agentidp", clientSecret: "s3cret of the client+/" };

/** Follows redirects as a new browser would, and gives the URL at which it leaves the third party. */
async function follow(origin, start) {
  const cookies = new Map();
  let url = new URL(start);
  while (url.origin === origin) {
    const Cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const { headers, status } = await fetch(url, { redirect: "manual", headers: { Cookie } });
    if (!headers.has("Location")) throw new Error(`The third party answered ${status}`);
    for (const cookie of headers.getSetCookie()) cookies.set(...cookie.split(";")[0].split("="));
    url = new URL(headers.get("Location"), url);
  }
  return url;
}

/**
 * oidc-provider on loopback, until the test ends. Its refresh tokens work once, and a second use ends the grant. Whoever
 * comes to it consents as `user`. `lifetime` is that of its next access tokens, in seconds. `intercept` can answer in
 * its place by giving true, or hold a request up.
 */
export async function startThirdParty() {
  const self = { user: "dana", lifetime: 600, isDown: false, intercept: undefined, refreshes: 0, issued: [] };
  const redirectUris = [];
  const jwks = { keys: [newKey().privateKey.export({ format: "jwk" })] };
  let provider;

  async function interact(request, response) {
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId: self.user, clientId: CLIENT.clientId });
    grant.addOIDCScope(params.scope);
    const result = { login: { accountId: self.user }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, self.refuses ? { error: "access_denied" } : result);
  }

  const http = await listen(async (request, response) => {
    if (self.isDown) return request.socket.destroy();
    if (await self.intercept?.(request, response)) return;
    return request.url.startsWith("/interaction/")
      ? interact(request, response)
      : provider.callback()(request, response);
  });
  onTestFinished(http.close);

  function register({ redirectUri }) {
    redirectUris.push(redirectUri);
    provider = new Provider(http.url, {
      clients: [
        {
          ...{ client_id: CLIENT.clientId, client_secret: CLIENT.clientSecret, redirect_uris: redirectUris },
          ...{ grant_types: ["authorization_code", "refresh_token"], id_token_signed_response_alg: "ES256" },
        },
      ],
      jwks,
      cookies: { keys: ["for tests"] },
      scopes: ["openid", "offline_access", "calendar.read", "calendar.write"],
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
      features: { devInteractions: { enabled: false }, revocation: { enabled: true, allowedPolicy: () => true } },
      pkce: { required: () => true },
      rotateRefreshToken: true,
      clockTolerance: 0,
      ttl: {
        AccessToken: () => self.lifetime,
        ...{ RefreshToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      },
    });
    provider.use(async (context, next) => {
      await next();
      if (context.path !== "/token") return;
      if (context.oidc?.params?.grant_type === "refresh_token") self.refreshes++;
      if (context.status === 200) self.issued.push(context.body);
    });
  }

  return Object.assign(self, http, {
    register,
    /** For `POST /providers`. */
    fields: {
      ...{ name: "Calendar", identifier: `${http.url}/api`, ...CLIENT },
      ...{ authorizationEndpoint: `${http.url}/auth`, tokenEndpoint: `${http.url}/token` },
      ...{ revocationEndpoint: `${http.url}/token/revocation`, scopes: ["openid", "offline_access", "calendar.read"] },
    },
    visit: (start) => follow(http.url, start),
    /** Its API: whose account the access token opens, or undefined if it opens none. */
    async ownerOf(accessToken) {
      const response = await fetch(`${http.url}/me`, { headers: { Authorization: `Bearer ${accessToken}` } });
      return (await response.json()).sub;
    },
    /** What a person does in the third party's own settings. */
    async endGrant() {
      await (await provider.RefreshToken.find(self.issued.at(-1).refresh_token)).destroy();
    },
    isLive: async ({ refresh_token }) => (await provider.RefreshToken.find(refresh_token))?.isValid === true,
  });
}

/**
 * A provider that consents at once, and answers whatever `answer` gives: a JSON body, `[status, body, headers]`, or
 * nothing if it has written to the response itself. `requests` has all that reached it, bar the browser's.
 */
export async function startMockProvider(answer = () => ({ access_token: randomUUID(), token_type: "bearer" })) {
  const self = { answer, requests: [], authorizations: [] };
  const http = await listen(async (request, response) => {
    const { pathname: path, searchParams } = new URL(request.url, http.url);
    if (path === "/authorize") {
      self.authorizations.push(Object.fromEntries(searchParams));
      const query = new URLSearchParams({ code: randomUUID(), state: searchParams.get("state") });
      return response.writeHead(302, { Location: `${searchParams.get("redirect_uri")}?${query}` }).end();
    }
    const body = await text(request);
    const { method, headers } = request;
    const received = { method, path, headers, body, form: Object.fromEntries(new URLSearchParams(body)) };
    self.requests.push(received);
    const given = await self.answer(received, response);
    if (given === undefined) return;
    const [status, content, extra] = Array.isArray(given) ? given : [200, given];
    response.writeHead(status, { "Content-Type": "application/json", ...extra });
    response.end(typeof content === "object" ? JSON.stringify(content) : content);
  });
  onTestFinished(http.close);
  return Object.assign(self, http, {
    fields: {
      ...{ name: "Mock", identifier: `urn:uuid:${randomUUID()}`, ...CLIENT, scopes: ["read", "write"] },
      ...{ authorizationEndpoint: `${http.url}/authorize`, tokenEndpoint: `${http.url}/token` },
      revocationEndpoint: `${http.url}/revoke`,
    },
    visit: (start) => follow(http.url, start),
    at: (path) => self.requests.filter((each) => each.path.startsWith(path)),
  });
}

/** Adds a third party as a provider, and registers the redirect URI there. */
export async function addProvider(org, thirdParty, fields) {
  const provider = await must(201, org.admin.post("providers", { ...thirdParty.fields, ...fields }));
  thirdParty.register?.(provider);
  return { ...provider, thirdParty, path: `providers/${provider.providerId}` };
}

/** Presses Connect and consents at the third party. Gives the URL that the browser is sent back to. */
export async function consentAt({ visitor, personId }, { path, thirdParty }) {
  const { offer } = await must(200, visitor.post(`${path}/review`, { personId }));
  const { url } = await must(200, visitor.post(`${path}/connect`, { personId, version: offer.version }));
  return thirdParty.visit(url);
}

/** Connects this person's account at a provider from `addProvider`, and gives the account. */
export async function connect(person, provider) {
  return must(200, handIn(person.visitor, await consentAt(person, provider)));
}

/** A person who has logged in to a server whose agent is listed at a provider. They have not connected yet. */
export async function withProvider(server, thirdParty, { organization, ...fields } = {}) {
  const org = await server.newOrganization(organization);
  const agent = { ...(await org.newAgent([], { name: "Scheduler" })), issuer: org.issuer };
  const resource = await org.newResource({ agentId: agent.agentId });
  const provider = await addProvider(org, thirdParty, { agentIds: [agent.agentId], ...fields });
  const client = await OAuthClient.register(org, resource);
  async function newUser() {
    const person = await newPerson(org, "member", { scopes: FILE_SCOPES });
    return { ...person, token: (await client.login(person)).access_token };
  }
  const person = await newUser();
  return {
    ...{ org, agent, resource, provider, thirdParty, client, person, newUser },
    handOver: ({ token } = person, form = {}, as = agent, headers = {}) =>
      server.exchange(as, token, { resource: provider.identifier, ...form }, headers),
    accounts: async () => (await must(200, org.admin.get("connected-accounts"))).data,
  };
}

/** The same, with the account connected. */
export async function withAccount(server, thirdParty, fields) {
  const world = await withProvider(server, thirdParty, fields);
  const account = await connect(world.person, world.provider);
  return { ...world, account: { ...account, path: `connected-accounts/${account.accountId}` } };
}

/** Holds up the third party's next request to its token endpoint, until `release` is called. */
export function holdNextRefresh(thirdParty) {
  const [arrival, gate] = [Promise.withResolvers(), Promise.withResolvers()];
  thirdParty.intercept = async ({ url }) => {
    if (url !== "/token") return;
    thirdParty.intercept = undefined;
    arrival.resolve();
    await gate.promise;
  };
  return { arrived: arrival.promise, release: gate.resolve };
}

/** Waits out an access token that lives for a second. */
export const untilExpired = () => setTimeout(1_050);

/** As `withAccount` at oidc-provider, with an access token that has expired. The next one lasts. */
export async function withStaleAccount(server, fields) {
  const thirdParty = Object.assign(await startThirdParty(), { lifetime: 1 });
  const world = await withAccount(server, thirdParty, fields);
  thirdParty.lifetime = 600;
  await untilExpired();
  return world;
}
