import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { agentFields, must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

const search = (query) => must(200, server.call("GET", `marketplace/agents?${new URLSearchParams(query)}`));
const publish = (org, fields) => must(201, org.admin.post("agents", agentFields({ isPublic: true, ...fields })));

test("text is searched as text, in any case and script", async () => {
  const org = await server.newOrganization();
  const owner = `Team-${randomUUID()}`;
  const names = [
    "100% sure",
    "1000 sure",
    "snake_case",
    "snakeXcase",
    `O'Brien "quoted" \\path`,
    "Переводчик",
    "履歴書の審査",
  ];
  for (const name of names)
    await publish(org, { name, owner, capabilities: [name === names[0] ? "rare:skill" : "rare:skills"] });
  const find = async (query) =>
    (await search({ publisher: owner.toUpperCase(), ...query })).data.map((entry) => names.indexOf(entry.name));

  for (const [q, found] of [
    ["0%", [0]],
    ["SURE", [1, 0]],
    ["e_c", [2]],
    ["'", [4]],
    ['"quoted"', [4]],
    ["\\", [4]],
    ["ПЕРЕВОД", [5]],
    ["審査", [6]],
    ["example.com", []],
  ]) {
    expect([q, await find({ q })]).toEqual([q, found]);
  }
  expect(await find({ capability: "rare:skill" })).toEqual([0]);
  expect(await find({ limit: 2, page: 2 })).toEqual([4, 3]);
  expect((await search({ q: owner })).total).toBe(names.length);
});

test("an entry has no email, and goes once its agent is private, suspended or decommissioned", async () => {
  const org = await server.newOrganization();
  const name = randomUUID();
  const { agentId, did } = await publish(org, { name, metadata: { cost: "secret" } });
  const read = () => server.call("GET", `marketplace/agents/${agentId}`);
  const entry = await must(200, read());
  expect(entry).toMatchObject({ name, did });
  expect(JSON.stringify(entry)).not.toMatch(/@|secret|agents:read/);

  const change = (fields) => must(200, org.admin.patch(`agents/${agentId}`, fields));
  for (const [step, isListed] of [
    [() => change({ isPublic: false }), false],
    [() => change({ isPublic: true, status: "suspended" }), false],
    [() => change({ status: "active" }), true],
    [() => org.change({ status: "suspended" }), false],
    [() => org.change({ status: "active" }).then(() => org.refresh()), true],
    [() => change({ status: "decommissioned" }), false],
  ]) {
    await step();
    expect([(await search({ q: name })).data, (await read()).status]).toEqual(isListed ? [[entry], 200] : [[], 404]);
  }
});

test("a changed agent is found by what it is now, and no longer by what it was", async () => {
  const org = await server.newOrganization();
  const [before, after] = [randomUUID(), randomUUID()].map((id) => `w${id.slice(24)}`);
  const fields = (word) => ({ description: word, owner: word, capabilities: [word] });
  const { agentId } = await publish(org, fields(before));
  await must(200, org.admin.patch(`agents/${agentId}`, fields(after)));
  for (const filter of ["q", "publisher", "capability"]) {
    const totals = [(await search({ [filter]: before })).total, (await search({ [filter]: after })).total];
    expect([filter, totals]).toEqual([filter, [0, 1]]);
  }
});
