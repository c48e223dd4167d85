// The authorization code flow over HTTP, with a Visitor in place of the browser.
import { createHash, randomBytes } from "node:crypto";
import { basic, must } from "./client.ts";
import { newPerson } from "./people.ts";

export const LOOPBACK = "http://127.0.0.1:4000/callback";
export const FILE_SCOPES = ["files:read", "files:write"];

const withoutGaps = (fields) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

/** A client of one organization's issuer. `client` has `clientId`, and may have `clientSecret` and `redirectUri`. */
export class OAuthClient {
  constructor(org, client, resource) {
    Object.assign(this, { redirectUri: LOOPBACK, ...client, org, resource: resource?.identifier });
  }

  static async register(org, resource, metadata = {}) {
    const json = { client_name: "Editor", redirect_uris: [LOOPBACK], token_endpoint_auth_method: "none", ...metadata };
    const registered = await must(201, org.server.call("POST", `/o/${org.id}/register`, { json }));
    const { client_id: clientId, client_secret: clientSecret, redirect_uris: uris } = registered;
    return new OAuthClient(org, { clientId, clientSecret, redirectUri: uris[0] }, resource);
  }

  /** An authorization request. A parameter that is undefined is left out, and a list repeats it. */
  request(parameters = {}) {
    const verifier = randomBytes(32).toString("base64url");
    const fields = withoutGaps({
      response_type: "code",
      client_id: this.clientId,
      redirect_uri: this.redirectUri,
      resource: this.resource,
      scope: "files:read",
      state: "state-1",
      code_challenge: createHash("sha256").update(verifier).digest("base64url"),
      code_challenge_method: "S256",
      ...parameters,
    });
    const pairs = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    const query = `?${new URLSearchParams(pairs)}`;
    return { verifier, query, url: `${this.org.issuer}/authorize${query}` };
  }

  /** What the page at the authorization endpoint is told to do. */
  review({ visitor }, parameters) {
    return visitor.post("authorize/review", { query: this.request(parameters).query });
  }

  /** Allows what is asked, and gives what arrives at the redirect URI, with the verifier. */
  async authorize({ visitor }, parameters) {
    const { verifier, query } = this.request(parameters);
    let step = await must(200, visitor.post("authorize/review", { query }));
    const wasAsked = step.step === "consent";
    if (wasAsked) step = await must(200, visitor.post("authorize/decision", { state: step.state, allow: true }));
    return { ...Object.fromEntries(new URL(step.url).searchParams), url: step.url, verifier, wasAsked };
  }

  send(path, form, headers) {
    const { clientId, clientSecret } = this;
    return this.org.server.call("POST", path, {
      form: withoutGaps({ client_id: clientSecret ? undefined : clientId, ...form }),
      headers: {
        ...(clientSecret && { Authorization: basic(encodeURIComponent(clientId), clientSecret) }),
        ...headers,
      },
    });
  }

  token(form, headers) {
    return this.send(`/o/${this.org.id}/token`, form, headers);
  }

  redeem({ code, verifier }, form, headers) {
    const grant = { grant_type: "authorization_code", code, code_verifier: verifier, redirect_uri: this.redirectUri };
    return this.token({ ...grant, resource: this.resource, ...form }, headers);
  }

  refresh({ refresh_token }, form, headers) {
    return this.token({ grant_type: "refresh_token", refresh_token, resource: this.resource, ...form }, headers);
  }

  async login(person, parameters) {
    return must(200, this.redeem(await this.authorize(person, parameters)));
  }
}

/** An organization with a resource, a signed-in member who has its scopes, and a client that has registered itself. */
export async function withClient(server, organizationFields) {
  const org = await server.newOrganization(organizationFields);
  const resource = await org.newResource();
  const person = await newPerson(org, "member", { scopes: FILE_SCOPES });
  return { org, resource, person, client: await OAuthClient.register(org, resource) };
}
