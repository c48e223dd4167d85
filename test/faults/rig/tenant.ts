import { decodeJwt } from "jose";
import { agentFields, basic, must } from "../../support/client.ts";
import { assertionForm } from "../../support/keys.ts";

export const TENANT_NAME = "Faults";

const FEW_SCOPES = ["agents:read"];
export const MORE_SCOPES = ["agents:read", "audit:read"];

function secretFrom(call, { clientId, clientSecret, credentialId } = call.body) {
  return { clientId, clientSecret, credentialId, madeBy: call.id };
}

export function foundOrganization(ledger, operatorToken) {
  const json = { name: TENANT_NAME, tier: "enterprise", limits: { requestsPerMinute: null } };
  return ledger.send("found", {}, { path: "organizations", authorization: `Bearer ${operatorToken}`, json });
}

/** A key or a trust rule counts as a secret here. It has `prove`, which gives the form that logs in with it. */
export async function requestToken(ledger, secret, organizationId) {
  const { clientId: agentId, clientSecret, prove } = secret;
  const login = prove
    ? { form: await prove() }
    : { authorization: basic(agentId, clientSecret), form: { grant_type: "client_credentials" } };
  const call = await ledger.send("token", { organizationId, agentId, secret }, { path: "token", ...login });
  if (call.outcome === "acknowledged") {
    call.madeToken = { text: call.body.access_token, jti: decodeJwt(call.body.access_token).jti };
  }
  return call;
}

/** One organization's calls, all through the ledger, and what a client would believe after their answers. */
export class Tenant {
  agents = [];
  #ledger;
  #adminSecret;
  #adminToken;

  static async create(ledger, operatorToken) {
    const founding = await foundOrganization(ledger, operatorToken);
    await must(201, founding);
    const tenant = new Tenant(ledger, founding);
    await must(200, tenant.logIn());
    return tenant;
  }

  constructor(ledger, founding) {
    this.#ledger = ledger;
    this.id = founding.organizationId = founding.body.organizationId;
    this.#adminSecret = founding.madeSecret = secretFrom(founding, founding.body.admin);
  }

  async logIn() {
    const call = await requestToken(this.#ledger, this.#adminSecret, this.id);
    this.#adminToken = call.madeToken?.text ?? this.#adminToken;
    return call;
  }

  /** The admin, as an agent that changes can be made to. */
  get admin() {
    return { agentId: this.#adminSecret.clientId, secrets: [this.#adminSecret] };
  }

  /** An agent with one secret and one token. */
  async newAgent(scopes) {
    const { agentId } = await must(201, this.register(scopes));
    const agent = this.agents.find((candidate) => candidate.agentId === agentId);
    await must(201, this.createCredential(agent));
    await must(200, this.token(agent));
    return agent;
  }

  async token(agent, secret = agent.secrets.at(-1)) {
    const call = await requestToken(this.#ledger, secret, this.id);
    if (call.madeToken) agent.tokens.push(call.madeToken);
    return call;
  }

  /** The agent itself calls the API. */
  useToken({ agentId }, token) {
    const request = { method: "GET", path: `agents/${agentId}`, authorization: `Bearer ${token.text}` };
    return this.#ledger.send("useToken", { organizationId: this.id, agentId, token }, request);
  }

  introspect({ agentId }, token) {
    return this.#asAdmin("introspect", { agentId, token }, { path: "token/introspect", form: { token: token.text } });
  }

  revokeToken({ agentId }, token) {
    return this.#asAdmin("revokeToken", { agentId, token }, { path: "token/revoke", form: { token: token.text } });
  }

  revokeTokens({ agentId }) {
    return this.#asAdmin("revokeTokens", { agentId }, { path: `agents/${agentId}/revoke-tokens` });
  }

  read(path) {
    return this.#asAdmin("read", {}, { method: "GET", path });
  }

  async register(scopes = FEW_SCOPES) {
    const call = await this.#asAdmin("register", {}, { path: "agents", json: agentFields({ scopes }) });
    if (call.outcome === "acknowledged") {
      const { agentId, status, scopes } = call.body;
      this.agents.push({ agentId, status, scopes, secrets: [], endedSecrets: [], tokens: [], doubts: new Set() });
    }
    return call;
  }

  rename(agent) {
    return this.#set("rename", agent, "name", crypto.randomUUID());
  }

  addScope(agent) {
    return this.#set("addScope", agent, "scopes", MORE_SCOPES);
  }

  removeScope(agent) {
    return this.#set("removeScope", agent, "scopes", FEW_SCOPES);
  }

  async suspendMany(...agents) {
    const json = { agentIds: agents.map(({ agentId }) => agentId) };
    const call = await this.#asAdmin("suspendMany", json, { path: "agents/suspend", json });
    if (call.outcome === "acknowledged") for (const agent of agents) agent.status = "suspended";
    return call;
  }

  suspend(agent) {
    return this.#set("suspend", agent, "status", "suspended");
  }

  reactivate(agent) {
    return this.#set("reactivate", agent, "status", "active");
  }

  decommission(agent) {
    return this.#change("decommission", agent, { method: "DELETE", path: "" }, () => (agent.status = "decommissioned"));
  }

  createCredential(agent) {
    return this.#change("createCredential", agent, { path: "/credentials" }, (call) => {
      agent.secrets.push((call.madeSecret = secretFrom(call)));
    });
  }

  rotateCredential(agent) {
    const path = `/credentials/${agent.secrets.at(-1).credentialId}/rotate`;
    return this.#change("rotateCredential", agent, { path }, (call) => {
      // A stop that overtook this change may have taken the old secret already.
      agent.endedSecrets.push(...agent.secrets.splice(-1));
      agent.secrets.push((call.madeSecret = secretFrom(call)));
    });
  }

  revokeCredential(agent) {
    return this.#removeLogin("revokeCredential", agent, `/credentials/${agent.secrets.at(-1).credentialId}`);
  }

  /** `audience` is the server's issuer. */
  addKey(agent, key, audience) {
    const prove = async () => ({
      grant_type: "client_credentials",
      ...(await assertionForm(key, agent.agentId, audience)),
    });
    return this.#change("addKey", agent, { path: "/keys", json: { jwk: key.jwk } }, (call) => {
      agent.secrets.push((call.madeLogin = { clientId: agent.agentId, id: call.body.keyId, madeBy: call.id, prove }));
    });
  }

  addTrustRule(agent, issuer) {
    const json = { issuer: issuer.issuer, audience: "faults", subject: agent.agentId };
    const prove = async () => ({
      grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
      client_id: agent.agentId,
      assertion: await issuer.sign({ aud: json.audience, sub: json.subject, jti: crypto.randomUUID() }),
    });
    return this.#change("addTrustRule", agent, { path: "/trust-rules", json }, (call) => {
      agent.secrets.push((call.madeLogin = { clientId: agent.agentId, id: call.body.ruleId, madeBy: call.id, prove }));
    });
  }

  removeKey(agent) {
    return this.#removeLogin("removeKey", agent, `/keys/${agent.secrets.at(-1).id}`);
  }

  removeTrustRule(agent) {
    return this.#removeLogin("removeTrustRule", agent, `/trust-rules/${agent.secrets.at(-1).id}`);
  }

  #removeLogin(kind, agent, path) {
    return this.#change(kind, agent, { method: "DELETE", path }, () => agent.endedSecrets.push(agent.secrets.pop()));
  }

  /** After an unknown outcome the field may have the value already, and then there is rightly no event. */
  async #set(kind, agent, field, value) {
    const mayChangeNothing = agent.doubts.has(field);
    const call = await this.#change(kind, agent, { method: "PATCH", path: "", json: { [field]: value } }, () => {
      agent[field] = value;
      agent.doubts.delete(field);
    });
    if (call.outcome === "unknown") agent.doubts.add(field);
    return Object.assign(call, { mayChangeNothing });
  }

  async #change(kind, agent, request, believe) {
    const { agentId } = agent;
    agent.isChanging = true;
    const call = await this.#asAdmin(kind, { agentId }, { ...request, path: `agents/${agentId}${request.path}` });
    agent.isChanging = false;
    if (call.outcome === "acknowledged") believe(call);
    return call;
  }

  #asAdmin(kind, facts, request) {
    const authorization = `Bearer ${this.#adminToken}`;
    return this.#ledger.send(kind, { organizationId: this.id, ...facts }, { ...request, authorization });
  }
}
