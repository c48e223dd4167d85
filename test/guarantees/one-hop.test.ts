import { expect, test } from "vitest";
import { replace } from "../faults/rig/bundle-edits.ts";
import { OAuthClient } from "../support/grants.ts";
import { assertionForm, registerKey } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { newPerson } from "../support/people.ts";

/** Each call to an object is logged, with the request that made it. */
const withSpy = replace(
  "return await call(context.env[binding]",
  "console.log(JSON.stringify({ hop: binding, of: context.requestId })); return await call(context.env[binding]",
);

test("with a cold isolate and no Postgres, each way to get or check a token calls the organization's object once", async () => {
  await using stack = await startOwnStack({}, withSpy);
  const { server } = stack;
  const org = await server.newOrganization();
  const { identifier } = await org.newResource();
  const agent = await org.newAgent(["tokens:read", "tokens:delegate", "files:read"]);
  const [key, token] = [await registerKey(org, agent), await server.token(agent)];
  const [person, client] = [
    await newPerson(org, "member", { scopes: ["files:read"] }),
    await OAuthClient.register(org, { identifier }),
  ];
  const [code, tokens] = [await client.authorize(person), await client.login(person)];
  await stack.postgres.stop();
  await stack.restart();

  const calls = {
    secret: () => server.requestToken(agent),
    resource: () => server.requestToken(agent, { resource: identifier }),
    key: async () =>
      server.call("POST", "token", {
        form: { grant_type: "client_credentials", ...(await assertionForm(key, agent.agentId, server.url)) },
      }),
    code: () => client.redeem(code),
    refresh: () => client.refresh(tokens),
    exchange: () => server.exchange(agent, token),
    delegation: () => server.delegate(token, org.adminClient, "files:read"),
    introspection: () => server.as(token).form("token/introspect", { token }),
    bearer: () => server.as(token).get("agent-info"),
  };
  for (const [name, call] of Object.entries(calls)) {
    const { status, headers } = await call();
    const hops = server.logLines().filter(({ hop, of }) => of === headers.get("X-Request-Id") && hop !== "KEYRING");
    expect([name, status < 300, hops.map(({ hop }) => hop)]).toEqual([name, true, ["ORGANIZATIONS"]]);
  }
});
