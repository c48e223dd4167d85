import { randomUUID } from "node:crypto";
import { SignJWT } from "jose";
import Provider from "oidc-provider";
import { must } from "./client.ts";
import { listen } from "./issuer.ts";
import { newKey } from "./keys.ts";

const CLIENT = { clientId: "agentidp", clientSecret: "s3cret of the client+/" };

/** oidc-provider on loopback. Whoever comes to it signs in as `user`, which has `sub` and any other claims. */
export async function startCompanyProvider() {
  const key = { ...newKey("RS256"), kid: randomUUID() };
  const self = { user: undefined, isDown: false, accounts: new Map() };
  let provider;

  async function interact(request, response) {
    const { sub: accountId } = self.user;
    self.accounts.set(accountId, self.user);
    const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
    grant.addOIDCScope("openid email profile groups");
    await provider.interactionFinished(request, response, {
      login: { accountId, ts: self.user.signedInAt },
      consent: { grantId: await grant.save() },
    });
  }

  // A port is used again sooner or later, and the server under test remembers issuers.
  const prefix = `/${randomUUID()}`;
  const http = await listen((request, response) => {
    if (self.isDown) return request.socket.destroy();
    if (self.intercept?.(request, response)) return;
    if (request.url.startsWith("/interaction/")) return interact(request, response);
    Object.assign(request, { originalUrl: request.url, url: request.url.slice(prefix.length) });
    provider.callback()(request, response);
  });
  const issuer = http.url + prefix;

  function configure(clients) {
    provider = new Provider(issuer, {
      clients,
      jwks: { keys: [{ ...key.privateKey.export({ format: "jwk" }), kid: key.kid }] },
      cookies: { keys: ["for tests"] },
      claims: { email: ["email"], profile: ["name"], groups: ["groups"] },
      findAccount: (_, sub) => ({ accountId: sub, claims: () => self.accounts.get(sub) }),
      features: { devInteractions: { enabled: false }, backchannelLogout: { enabled: true } },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 3_600, Interaction: 600, Session: 600 },
      // Its own would refuse a loopback address.
      fetch: (url, { dispatcher, ...init }) => fetch(url, init),
    });
  }
  configure([]);

  return Object.assign(self, http, {
    issuer,
    client: CLIENT,
    /** Sets the organization up, and registers it here. */
    async connect(org, fields) {
      const setting = await must(200, org.admin.put("sso", { issuer, ...CLIENT, ...fields }));
      const addresses = { redirect_uris: [setting.redirectUri], backchannel_logout_uri: setting.backchannelLogoutUri };
      configure([
        {
          client_id: CLIENT.clientId,
          client_secret: CLIENT.clientSecret,
          ...addresses,
          backchannel_logout_session_required: true,
        },
      ]);
      return (self.setting = setting);
    },
    /** Follows redirects as a new browser would, and gives the URL at which it is sent back. */
    async visit(start, user) {
      self.user = user;
      const cookies = new Map();
      let url = new URL(start);
      while (url.origin === http.url) {
        const Cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
        const { headers, status } = await fetch(url, { redirect: "manual", headers: { Cookie } });
        if (!headers.has("Location")) throw new Error(`The provider answered ${status}`);
        for (const cookie of headers.getSetCookie()) cookies.set(...cookie.split(";")[0].split("="));
        url = new URL(headers.get("Location"), url);
      }
      self.sid = await self.sidOf(cookies.get("_session"));
      return url;
    },
    sidOf: async (sessionCookie) => (await provider.Session.find(sessionCookie))?.sidFor(CLIENT.clientId),
    logOut: async (sub, sid) => (await provider.Client.find(CLIENT.clientId)).backchannelLogout(sub, sid),
    sign: (claims, { privateKey } = key, header = {}) =>
      new SignJWT(claims).setProtectedHeader({ alg: "RS256", kid: key.kid, ...header }).sign(privateKey),
  });
}

/** Hands in the provider's answer, as the page at the redirect URI does. */
export function handIn(visitor, { pathname, search }) {
  return visitor.post(pathname.split("/").slice(3).join("/"), { query: search });
}

/** A whole company sign-in. `body` can have a link, or `bind`. */
export async function signInThrough(provider, visitor, user, body = {}) {
  const { url } = await must(200, visitor.post("sign-in/sso", body));
  return handIn(visitor, await provider.visit(url, user));
}
