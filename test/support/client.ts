import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import pg from "pg";
import { loadContract } from "./contract.ts";

export const basic = (id, secret) => `Basic ${btoa(`${id}:${secret}`)}`;

export function agentFields(overrides = {}) {
  return {
    email: `${randomUUID()}@example.com`,
    agentType: "screener",
    version: "1.0.0",
    capabilities: ["resume:read"],
    owner: "talent-team",
    deploymentEnv: "production",
    ...overrides,
  };
}

/** A list repeats its field. */
function encodeForm(form) {
  if (form instanceof URLSearchParams) return form;
  return new URLSearchParams(
    Object.entries(form).flatMap(([name, values]) => [values].flat().map((value) => [name, value])),
  );
}

/** The answer's body, or an error that shows what came instead. */
export async function must(status, pending) {
  const answer = await pending;
  if (answer.status !== status)
    throw new Error(`Expected ${status}, got ${answer.status} ${JSON.stringify(answer.body)}`);
  return answer.body;
}

/** Talks to one stack over HTTP. Every answer is checked against the OpenAPI document. */
export class Server {
  #contract;

  constructor({ url, operatorToken, databaseUrl, log }) {
    Object.assign(this, { url, operatorToken, databaseUrl, log });
    this.operator = this.as(operatorToken);
  }

  /** A path without a leading slash is under /api/v1. */
  async call(method, path, { token, json, form, body, headers } = {}) {
    const check = await (this.#contract ??= loadContract(this.url));
    const fullPath = path.startsWith("/") ? path : `/api/v1/${path}`;
    const response = await fetch(this.url + fullPath, {
      method,
      headers: {
        // On the shared stack, this keeps tests from using up one address's allowance together.
        "X-Test-Address": `2001:db8:${randomUUID().slice(9, 18).replace("-", ":")}::1`,
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(json !== undefined && { "Content-Type": "application/json" }),
        ...headers,
      },
      body: body ?? (form ? encodeForm(form) : json === undefined ? undefined : JSON.stringify(json)),
      duplex: "half",
    });
    const text = await response.text();
    const isJson = /json/.test(response.headers.get("Content-Type") ?? "");
    const answer = {
      status: response.status,
      headers: response.headers,
      body: text ? (isJson ? JSON.parse(text) : text) : undefined,
    };
    check(method, fullPath, answer);
    return answer;
  }

  as(token) {
    const send = (method) => (path, json) => this.call(method, path, { token, json });
    return {
      token,
      get: send("GET"),
      post: send("POST"),
      put: send("PUT"),
      patch: send("PATCH"),
      delete: send("DELETE"),
      form: (path, form) => this.call("POST", path, { token, form }),
    };
  }

  /** A client with an `issuer` logs in at that organization's own. */
  requestToken({ clientId, clientSecret, issuer }, form = {}, headers = {}) {
    return this.call("POST", issuer ? `${new URL(issuer).pathname}/token` : "token", {
      form: { grant_type: "client_credentials", ...form },
      headers: { Authorization: basic(clientId, clientSecret), ...headers },
    });
  }

  exchange(client, subjectToken, form, headers) {
    const grant = {
      grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
      subject_token: subjectToken,
      subject_token_type: "urn:ietf:params:oauth:token-type:access_token",
    };
    return this.requestToken(client, { ...grant, ...form }, headers);
  }

  delegate(token, delegatee, scope, fields) {
    return this.as(token).post("oauth2/token/delegate", { delegatee_id: delegatee.agentId, scope, ...fields });
  }

  async token(client, form) {
    return (await must(200, this.requestToken(client, form))).access_token;
  }

  async login(client, form) {
    return this.as(await this.token(client, form));
  }

  /** Enterprise with no rate limit, unless `fields` say otherwise. */
  async newOrganization(fields = {}) {
    const body = { name: "Test", tier: "enterprise", ...fields, limits: { requestsPerMinute: null, ...fields.limits } };
    const created = await must(201, this.operator.post("organizations", body));
    return new TestOrganization(this, created, await this.login(created.admin));
  }

  /** Runs statements on one connection, and gives the last one's rows. */
  async sql(text, values) {
    const client = new pg.Client(this.databaseUrl);
    await client.connect();
    try {
      return [await client.query(text, values)].flat().at(-1).rows;
    } finally {
      await client.end();
    }
  }

  logLines() {
    const lines = readFileSync(this.log, "utf8").split("\n").slice(0, -1);
    return lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  }
}

class TestOrganization {
  constructor(server, { organizationId, issuer, admin, person }, session) {
    Object.assign(this, {
      server,
      id: organizationId,
      issuer,
      firstPerson: person,
      adminClient: admin,
      admin: session,
    });
  }

  /** Logs the admin in again, after its token has ended. */
  async refresh() {
    this.admin = await this.server.login(this.adminClient);
  }

  /** An agent with one credential. */
  async newAgent(scopes = ["agents:read"], fields = {}) {
    const agent = await must(201, this.admin.post("agents", agentFields({ scopes, ...fields })));
    return { ...(await must(201, this.admin.post(`agents/${agent.agentId}/credentials`))), ...agent };
  }

  newResource(fields = {}) {
    const identifier = `https://${randomUUID()}.example.com/api`;
    return must(
      201,
      this.admin.post("resources", { identifier, name: "Files", scopes: ["files:read", "files:write"], ...fields }),
    );
  }

  change(fields) {
    return must(200, this.server.operator.patch(`organizations/${this.id}`, fields));
  }

  async isActive(token) {
    return (await must(200, this.admin.form("token/introspect", { token }))).active;
  }

  /** All matching events, oldest first. */
  async events(filters = {}) {
    const events = [];
    for (;;) {
      const query = new URLSearchParams({ ...filters, limit: 100, after: events.at(-1)?.sequence ?? 0 });
      const { data } = await must(200, this.admin.get(`audit?${query}`));
      events.push(...data);
      if (data.length < 100) return events;
    }
  }

  verifyChain(query = "") {
    return must(200, this.admin.get(`audit/verify${query}`));
  }
}

export function tally(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

export function inParallel(count, work) {
  return Promise.all(Array.from({ length: count }, (_, index) => work(index)));
}
