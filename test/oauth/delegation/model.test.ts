import * as fc from "fast-check";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { must, tally } from "../../support/client.ts";
import { isRevokedBy, readFeed } from "../../support/feed.ts";
import { server } from "../../support/shared.ts";

const BUILT_IN = ["tokens:delegate", "agents:read", "org:admin"];
const OF_RESOURCE = ["files:read", "files:write"];
const SCOPES = [...BUILT_IN, ...OF_RESOURCE];
const LISTS = [
  SCOPES,
  ["tokens:delegate", "agents:read", "files:read"],
  ["tokens:delegate", "files:write"],
  ["agents:read"],
];

const step = fc.record({
  action: fc.constantFrom(
    ...["grant", "grant", "revoke", "unlink", "suspend", "reactivate", "reactivate", "narrow"],
    ...Array(6).fill("delegate"),
    ...Array(4).fill("exchange"),
  ),
  agent: fc.nat(LISTS.length - 1),
  // Counted from the newest, so that chains grow deep.
  token: fc.oneof({ arbitrary: fc.constant(0), weight: 2 }, fc.nat(20)),
  scopes: fc.oneof(
    fc.subarray(SCOPES, { minLength: 1 }),
    fc.constant(["tokens:delegate"]),
    fc.constant(["tokens:delegate", "files:read"]),
  ),
  forResource: fc.nat(5).map((die) => die === 0),
  seconds: fc.integer({ min: 600, max: 7200 }),
});

/** The rules as plainly as they can be put: a tree of tokens, in which ending one marks it and no other. */
class Model {
  tokens = [];

  constructor(org, resource, agents) {
    Object.assign(this, { org, resource, agents });
  }

  isLive = (token) => !token.isEnded && (!token.parent || this.isLive(token.parent));
  depthOf = (token) => (token.parent ? 1 + this.depthOf(token.parent) : 0);

  endTokensOf(agent) {
    for (const token of this.tokens) if (token.holder === agent) token.isEnded = true;
  }

  /** `scopes` is what the model says the token must hold; none means that it must be refused. */
  async expectToken(pending, scopes, facts) {
    const { status, body } = await pending;
    expect(status < 300, JSON.stringify(body)).toBe(scopes.length > 0);
    expect(status).toBeLessThan(500);
    if (status >= 300) return;
    const jwt = body.access_token ?? body.token;
    const claims = decodeJwt(jwt);
    expect(claims.scope.split(" ").sort()).toEqual(scopes.toSorted());
    expect(claims).toMatchObject({
      client_id: facts.holder.agentId,
      sub: facts.parent?.claims.sub ?? facts.holder.agentId,
      aud: facts.forResource ? this.resource : server.url,
    });
    expect(claims.exp).toBeLessThanOrEqual(facts.parent?.claims.exp ?? Infinity);
    this.tokens.unshift({ ...facts, jwt, claims, scopes });
  }

  grant({ agent, forResource }) {
    const scopes = agent.isActive ? agent.scopes.filter((scope) => OF_RESOURCE.includes(scope) === forResource) : [];
    return this.expectToken(server.requestToken(agent, forResource ? { resource: this.resource } : {}), scopes, {
      holder: agent,
      forResource,
    });
  }

  delegate({ agent, token, scopes, forResource, seconds }) {
    const held = (scope) =>
      (OF_RESOURCE.includes(scope) && !token.parent ? token.holder.scopes : token.scopes).includes(scope);
    const mayAsk =
      this.isLive(token) && !token.forResource && token.scopes.includes("tokens:delegate") && this.depthOf(token) < 5;
    const fits = (scope) => held(scope) && scope !== "org:admin" && (!forResource || OF_RESOURCE.includes(scope));
    const fields = {
      expires_at: new Date(Date.now() + seconds * 1000),
      resource: forResource ? this.resource : undefined,
    };
    const expected = mayAsk && agent.isActive && scopes.every(fits) ? scopes : [];
    return this.expectToken(server.delegate(token.jwt, agent, scopes.join(" "), fields), expected, {
      holder: agent,
      parent: token,
      forResource,
    });
  }

  exchange({ agent, token, scopes, forResource: isAsked }) {
    const forResource = isAsked || token.forResource;
    const isListed = agent === token.holder || token.holder.mayDelegateTo.includes(agent.agentId);
    const mayAsk = this.isLive(token) && agent.isActive && isListed && this.depthOf(token) < 5;
    const fits = (scope) =>
      token.scopes.includes(scope) && scope !== "org:admin" && (!forResource || OF_RESOURCE.includes(scope));
    const form = { scope: scopes.join(" "), ...(isAsked && { resource: this.resource }) };
    return this.expectToken(server.exchange(agent, token.jwt, form), mayAsk ? scopes.filter(fits) : [], {
      holder: agent,
      parent: token,
      forResource,
    });
  }

  async revoke({ token }) {
    await must(200, this.org.admin.form("token/revoke", { token: token.jwt }));
    token.isEnded = true;
  }

  async unlink({ token }) {
    await must(token.parent ? 204 : 404, this.org.admin.delete(`delegation-chains/${token.claims.jti}`));
    token.isEnded ||= Boolean(token.parent);
  }

  async suspend({ agent }) {
    await must(200, this.org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
    agent.isActive = false;
    this.endTokensOf(agent);
  }

  async reactivate({ agent }) {
    await must(200, this.org.admin.patch(`agents/${agent.agentId}`, { status: "active" }));
    agent.isActive = true;
  }

  async narrow({ agent }) {
    if (agent.scopes.length <= 1) return;
    agent.scopes = agent.scopes.slice(0, -1);
    await must(200, this.org.admin.patch(`agents/${agent.agentId}`, { scopes: agent.scopes }));
    this.endTokensOf(agent);
  }
}

test("under random grants, delegations, exchanges, suspensions and revocations, no token gains scope or lifetime, or survives an ancestor", async () => {
  const org = await server.newOrganization();
  const resource = (await org.newResource()).identifier;
  const seen = [];
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 60 }), async (steps) => {
      const agents = [];
      for (const scopes of LISTS.toReversed()) {
        const mayDelegateTo = agents.slice(0, 2).map((agent) => agent.agentId);
        agents.unshift({ ...(await org.newAgent(scopes, { mayDelegateTo })), isActive: true });
      }
      const model = new Model(org, resource, agents);
      await model.grant({ agent: agents[0], forResource: false });
      for (const { action, agent, token, ...rest } of steps) {
        await model[action]({ ...rest, agent: agents[agent], token: model.tokens[token % model.tokens.length] });
      }

      const { entries } = await readFeed(org.admin);
      for (const token of model.tokens) {
        const isLive = model.isLive(token);
        expect([await org.isActive(token.jwt), !isRevokedBy(entries, token.jwt)]).toEqual([isLive, isLive]);
        seen.push(`depth ${model.depthOf(token)}`, isLive ? "live" : token.isEnded ? "ended" : "ended from above");
      }
    }),
    { seed: 5, numRuns: 40 },
  );
  expect(Object.keys(tally(seen)), "the runs reach every case").toEqual(
    expect.arrayContaining(["live", "ended", "ended from above", "depth 5"]),
  );
});
