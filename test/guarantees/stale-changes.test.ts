import { describe, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite } from "../support/people.ts";
import { server } from "../support/shared.ts";

const [READ, WRITE, SHARE] = ["files:read", "files:write", "files:share"];

async function withScopes(on = server) {
  const org = await on.newOrganization();
  await org.newResource({ scopes: [READ, WRITE, SHARE] });
  return org;
}

/** Each makes something that holds READ and WRITE, and gives its path. */
const KINDS = {
  agent: async (org) => `agents/${(await org.newAgent([READ, WRITE])).agentId}`,
  person: async (org) => `people/${(await invite(org, "member", { scopes: [READ, WRITE] })).personId}`,
  resource: async (org) => `resources/${(await org.newResource({ scopes: [READ, WRITE] })).resourceId}`,
  async partner(org) {
    await using issuer = await startIssuer();
    const partner = issuer.asPartner({ allowed_scopes: [READ, WRITE] });
    return `federation/partners/${(await must(201, org.admin.post("federation/partners", partner))).id}`;
  },
};

describe.each(Object.keys(KINDS))("a change to a %s", (kind) => {
  const field = kind === "partner" ? "allowed_scopes" : "scopes";

  test("is refused whole if what it expects has changed, and not for a change to another field", async () => {
    const org = await withScopes();
    const path = await KINDS[kind](org);
    await must(200, org.admin.patch(path, { [field]: [READ] }));
    const stale = { name: "Mine", [field]: [READ, WRITE, SHARE], expected: { [field]: [READ, WRITE] } };
    expect(await must(409, org.admin.patch(path, stale))).toMatchObject({
      code: "CHANGED_MEANWHILE",
      details: { fields: [field] },
    });
    const kept = await must(200, org.admin.get(path));
    expect([kept[field], kept.name === "Mine"]).toEqual([[READ], false]);

    await must(200, org.admin.patch(path, { name: "Theirs" }));
    await must(200, org.admin.patch(path, { [field]: [READ, SHARE], expected: { [field]: [READ] } }));
    await must(200, org.admin.patch(path, { name: "In any order", expected: { [field]: [SHARE, READ] } }));
    const misspelt = await must(400, org.admin.patch(path, { name: "x", expected: { scope: [] } }));
    expect(misspelt.message).toBe("expected has an unknown field: scope");
  });

  test("wins only once, when several are made from the same read", async () => {
    const org = await withScopes();
    const path = await KINDS[kind](org);
    const expected = { name: (await must(200, org.admin.get(path))).name ?? null };
    const answers = await Promise.all([1, 2, 3, 4].map((n) => org.admin.patch(path, { name: `No. ${n}`, expected })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
  });
});

test.each(["agent", "person"])("removeScopes takes from a %s only what it names", async (kind) => {
  const org = await withScopes();
  const path = await KINDS[kind](org);
  const scopesAfter = async (body) => (await must(200, org.admin.patch(path, body))).scopes;
  await scopesAfter({ scopes: [READ, WRITE, SHARE] });
  expect(await scopesAfter({ removeScopes: [WRITE, "never:held"] })).toEqual([READ, SHARE]);
  expect(await scopesAfter({ removeScopes: [WRITE] })).toEqual([READ, SHARE]);
  expect(await scopesAfter({ removeScopes: [READ], name: "With another change" })).toEqual([SHARE]);
  for (const scopes of [[], [READ]]) await must(400, org.admin.patch(path, { removeScopes: [SHARE], scopes }));
  expect((await must(200, org.admin.get(path))).scopes).toEqual([SHARE]);
});

test("removeScopes needs the same authority as any change of scopes", async () => {
  const org = await withScopes();
  const path = await KINDS.agent(org);
  const lesser = await server.login(await org.newAgent(["agents:write"]));
  await must(403, lesser.patch(path, { removeScopes: [READ] }));
  await must(403, lesser.patch(path, { owner: "x", expected: { owner: "a guess" } }));
});

test("removeScopes is a stop: it works with Postgres down and the day's calls used up", async () => {
  await using stack = await startOwnStack();
  const org = await withScopes(stack.server);
  const agent = await org.newAgent([READ, WRITE, "agents:read"]);
  const session = await stack.server.login(agent, { scope: "agents:read" });
  const person = await KINDS.person(org);
  await org.change({ limits: { maxCallsPerDay: 0 } });
  await stack.postgres.stop();
  for (const path of [`agents/${agent.agentId}`, person])
    expect((await must(200, org.admin.patch(path, { removeScopes: [WRITE, "agents:read"] }))).scopes).toEqual([READ]);
  await must(401, session.get("agent-info"));
});
