import { beforeAll, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { newPerson } from "../support/people.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

let org, agent;
beforeAll(async () => {
  org = await server.newOrganization();
  agent = await org.newAgent();
  for (let count = 0; count < 4; count++) {
    await must(201, org.admin.post(`agents/${agent.agentId}/credentials`));
    await must(201, server.delegate(org.admin.token, await org.newAgent(), "agents:read"));
    await newPerson(org, "member");
  }
  await org.events();
});

async function expectOffsetsToSkip(path) {
  const read = (query) => must(200, org.admin.get(`${path}${path.includes("?") ? "&" : "?"}${query}`));
  const { data, total } = await read("limit=100");
  expect(total).toBeGreaterThan(3);
  expect(await read("offset=1&limit=2")).toMatchObject({ data: data.slice(1, 3), total });
  expect((await read("offset=1&limit=2&page=2")).data).toEqual(data.slice(3, 5));
  expect((await read(`offset=${total}`)).data).toEqual([]);
}

test("every list that has pages takes an offset", async () => {
  const { paths } = await must(200, server.call("GET", "/openapi.json"));
  const takes = (name) =>
    Object.keys(paths).filter((path) => paths[path].get?.parameters?.some((parameter) => parameter.name === name));
  expect(takes("page").length).toBeGreaterThan(15);
  expect(takes("offset")).toEqual(takes("page"));
});

test.each([
  ["agents", () => "agents"],
  ["credentials", () => `agents/${agent.agentId}/credentials`],
  ["people", () => "people"],
  ["delegations", () => "delegation-chains"],
  ["the audit log", () => "audit"],
  ["a search of the audit log", () => `audit?actorId=${org.adminClient.agentId}`],
])("an offset skips that many of %s", (_, pathOf) => expectOffsetsToSkip(pathOf()));

test("an offset skips that many deliveries", async () => {
  const hook = await subscribe(org, ["organization.rebuilt"]);
  for (let count = 0; count < 4; count++) await must(202, org.admin.post(`${hook.path}/test`));
  await expect.poll(() => hook.deliveries("status=delivered"), EVENTUALLY).toHaveLength(4);
  await expectOffsetsToSkip(`${hook.path}/deliveries`);
});

test.each(["-1", "1.5", "many"])("the offset %s is refused by name", async (offset) => {
  expect((await must(400, org.admin.get(`agents?offset=${offset}`))).message).toContain("offset");
});
