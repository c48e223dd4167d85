// oidc-provider as a process of its own: all in memory, with no log, no limits and no audit trail.
import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const settings = JSON.parse(process.env.PEER_SETTINGS);
const { issuer, algorithm, resource, scope, client } = settings;

/** The built-in adapter keeps about 1,000 entries, so it would forget live tokens. */
class MapAdapter {
  #entries = new Map();

  async upsert(id, payload) {
    this.#entries.set(id, payload);
  }

  async find(id) {
    return this.#entries.get(id);
  }

  async consume(id) {
    this.#entries.get(id).consumed = Math.floor(Date.now() / 1000);
  }

  async destroy(id) {
    this.#entries.delete(id);
  }
}

const resourceServer = {
  scope,
  audience: resource,
  accessTokenFormat: settings.tokenFormat,
  jwt: { sign: { alg: algorithm } },
};

const provider = new Provider(issuer, {
  adapter: MapAdapter,
  jwks: { keys: [{ ...settings.key, alg: algorithm, use: "sig" }] },
  clients: [
    {
      client_id: client.clientId,
      client_secret: client.clientSecret,
      grant_types: ["client_credentials"],
      response_types: [],
      redirect_uris: [],
      id_token_signed_response_alg: algorithm,
      ...settings.clientMetadata,
    },
  ],
  ttl: { ClientCredentials: 3600, AccessToken: 3600, RefreshToken: 86_400, Grant: 86_400 },
  rotateRefreshToken: true,
  findAccount: (_context, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
  features: {
    clientCredentials: { enabled: true },
    introspection: { enabled: true, allowedPolicy: () => true },
    resourceIndicators: { enabled: true, defaultResource: () => resource, getResourceServerInfo: () => resourceServer },
    devInteractions: { enabled: false },
    dPoP: { enabled: false },
    pushedAuthorizationRequests: { enabled: false },
    rpInitiatedLogout: { enabled: false },
    userinfo: { enabled: false },
    ...settings.features,
  },
});

/** What a redeemed code leaves behind: an account's grant, and its first refresh token. */
async function seedRefreshToken() {
  const accountId = randomUUID();
  const grant = new provider.Grant({ accountId, clientId: client.clientId });
  grant.addResourceScope(resource, scope);
  const fields = { accountId, grantId: await grant.save(), gty: "authorization_code", resource, scope };
  return new provider.RefreshToken({ ...fields, client: await provider.Client.find(client.clientId) }).save();
}

const refreshTokens = await Promise.all(Array.from({ length: settings.grants }, seedRefreshToken));

createServer(provider.callback()).listen(settings.port, new URL(issuer).hostname, () =>
  console.log(`listening ${JSON.stringify(refreshTokens)}`),
);
