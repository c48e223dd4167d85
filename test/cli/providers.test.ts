import { expect, test } from "vitest";
import { newPerson } from "../support/people.ts";
import { connect, startMockProvider } from "../support/providers.ts";
import { asAdmin } from "./support.ts";

test("an admin adds a provider, sees and disconnects an account, moves the provider and deletes it", async () => {
  const [{ org, run, json }, thirdParty] = [await asAdmin(), await startMockProvider()];
  const [agent, person] = [await org.newAgent(), await newPerson(org)];
  const { identifier, authorizationEndpoint, tokenEndpoint } = thirdParty.fields;
  const endpoints = `--authorization-endpoint ${authorizationEndpoint} --token-endpoint ${tokenEndpoint}`;
  const create = `providers create --name Mock --identifier ${identifier} ${endpoints} --client-id id`;
  const provider = await json(`${create} --scopes read,write --agents ${agent.email}`, { input: "secret\n" });
  expect(provider).toMatchObject({ scopes: ["read", "write"], agentIds: [agent.agentId], hasClientSecret: true });
  expect((await run("providers list")).stdout).toContain(identifier);

  const { accountId } = await connect(person, { thirdParty, path: `providers/${provider.providerId}` });
  expect(atob(thirdParty.requests[0].headers.authorization.slice(6))).toBe("id:secret");
  const listed = await run(`accounts list --person ${person.email} --provider ${identifier}`);
  expect(listed.stdout).toMatch(new RegExp(`${accountId} .* Mock +connected`));
  const move = `providers update ${identifier} --token-endpoint http://127.0.0.1:1/token`;
  expect((await run(move)).stderr).toContain("This will disconnect everyone's account");
  expect((await run(`accounts disconnect ${accountId} --yes`)).code).toBe(0);
  expect(await json("accounts list")).toEqual([]);

  expect((await run(`${move} --yes`)).stderr).toContain("--new-secret");
  const mended = await json(`providers update ${identifier} --new-secret`, {
    env: { AGENTIDP_PROVIDER_CLIENT_SECRET: "new" },
  });
  expect(mended).toMatchObject({ hasClientSecret: true, agentIds: [agent.agentId] });
  expect((await run(`providers delete ${identifier} --yes`)).code).toBe(0);
  expect((await run(`providers get ${identifier}`)).stderr).toContain("No provider has the identifier");
});
