import { readFileSync } from "node:fs";
import path from "node:path";
import pg from "pg";
import { startStack } from "../../local/index.ts";
import { agentFields, Server } from "../../test/support/client.ts";
import { OAuthClient } from "../../test/support/grants.ts";
import { newPerson } from "../../test/support/people.ts";
import { call, getToken, jsonRequest, makeMany, post } from "../calls.ts";
import { RESOURCE, SCOPE } from "../workloads.ts";
import { freePort } from "../workspace.ts";

export const API = "/api/v1";

/** Out of reach, but set: a limit that is null is not checked. */
const LIMITS = {
  requestsPerMinute: 100_000_000,
  maxAgents: 100_000_000,
  maxCallsPerDay: 1_000_000_000,
  maxTokensPerDay: 1_000_000_000,
  maxTokensPerAgentPerMonth: 1_000_000_000,
  retentionDays: 365,
};

/** A running AgentIdP, however it was started. */
export class AgentIdp {
  paths = { token: `${API}/token`, introspection: `${API}/token/introspect`, keys: "/.well-known/jwks.json" };
  #organizations = [];
  #database;

  constructor(workspace, { url, operatorToken, databaseUrl, worker, objectsDir, inspectorPort }) {
    const port = Number(new URL(url).port);
    Object.assign(this, { url, port, issuer: url, operatorToken, worker, objectsDir, inspectorPort });
    this.#database = new pg.Pool({ connectionString: databaseUrl, max: 1, idleTimeoutMillis: 0 });
    // Postgres may stop first. A query that is affected still fails.
    this.#database.on("error", () => {});
    void workspace.own(async () => ({ stop: () => this.#database.end() }));
  }

  get pid() {
    if (this.worker.pid === undefined) throw new Error("workerd has ended.");
    return this.worker.pid;
  }

  async sql(text, values) {
    return (await this.#database.query(text, values)).rows;
  }

  get organizationIds() {
    return this.#organizations.map(({ organizationId }) => organizationId);
  }

  get(organization, route) {
    return call(`${this.url}${API}/${route}`, { headers: { Authorization: `Bearer ${organization.token}` } });
  }

  async newOrganization() {
    const fields = { name: "Benchmark", tier: "enterprise", limits: LIMITS };
    const { organizationId, admin } = await post(this, jsonRequest(`${API}/organizations`, this.operatorToken, fields));
    const organization = { organizationId, admin, token: await getToken(this, admin) };
    this.#organizations.push(organization);
    return organization;
  }

  setLimits({ organizationId }, limits) {
    const { path, ...request } = jsonRequest(`${API}/organizations/${organizationId}`, this.operatorToken, { limits });
    return call(this.url + path, { ...request, method: "PATCH" });
  }

  /** Never an admin, whose tokens skip the quotas. */
  async newAgent({ token }, fields = {}) {
    const agent = agentFields({ scopes: [SCOPE, "tokens:read"], ...fields });
    const { agentId } = await post(this, jsonRequest(`${API}/agents`, token, agent));
    return { agentId, ...(await post(this, jsonRequest(`${API}/agents/${agentId}/credentials`, token, {}))) };
  }

  /** `count` agents in one new organization. */
  async newClients(count) {
    const organization = await this.newOrganization();
    return makeMany(count, () => this.newAgent(organization));
  }

  /**
   * `count` members of one new organization each let one public client use RESOURCE. With a session, a grant and a
   * family of refresh tokens to each, none comes near a limit on those.
   */
  async newGrants(count) {
    const { identifier, scope } = RESOURCE;
    const org = await new Server(this).newOrganization({ name: "Benchmark", limits: LIMITS });
    this.#organizations.push({ organizationId: org.id, token: org.admin.token });
    const client = await OAuthClient.register(org, await org.newResource({ identifier, scopes: [scope] }));
    const refreshTokens = await makeMany(count, async () => {
      const person = await newPerson(org, "member", { scopes: [scope] });
      return (await client.login(person, { scope })).refresh_token;
    });
    const paths = { ...this.paths, token: `/o/${org.id}/token` };
    return { issuer: { url: this.url, issuer: org.issuer, paths }, clientId: client.clientId, refreshTokens };
  }

  /** Reading the audit log makes an object ship its journal at once. */
  async shipJournals() {
    const organizations = this.#organizations;
    await makeMany(organizations.length, (index) => this.get(organizations[index], "audit?limit=1"));
  }
}

/** Starting a stack is most of a quick run's time, so there a section starts only one for each set of choices. */
export function startAgentIdp(run, choices) {
  if (!run.sizes.sharesServers) return startOwnAgentIdp(run, choices);
  const key = JSON.stringify(choices);
  if (!run.sharedServers.has(key)) run.sharedServers.set(key, startOwnAgentIdp(run, choices));
  return run.sharedServers.get(key);
}

export async function startOwnAgentIdp(run, { algorithm, bundleDir, inspect = run.options.profile, settings }) {
  const stateDir = run.workspace.directory("agentidp");
  const inspectorPort = inspect ? await freePort() : undefined;
  const options = {
    stateDir,
    port: 0,
    log: path.join(stateDir, "requests.log"),
    bundleDir: bundleDir ?? run.bundleDir,
    cpu: run.cores.server,
    inspectorPort,
    // The log goes with the workspace.
    onCrash: (outcome) => console.error(`workerd ended (${outcome}):\n${readFileSync(options.log).subarray(-3_000)}`),
    settings: { JWT_ALGORITHM: algorithm, ...settings },
  };
  const stack = await run.workspace.own((signal) => startStack({ ...options, signal }));
  return new AgentIdp(run.workspace, { ...stack, inspectorPort });
}
