import { PAY_SCOPES, withServer } from "../support/acting.ts";
import { Authenticator } from "../support/authenticator.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { addPasskey } from "../support/people.ts";
import { addProvider, connect } from "../support/providers.ts";

/** A made-up URL could be a real one, so the Worker reaches nothing but its database and these servers of the test's. */
export function startFuzzedStack(...servers) {
  const settings = { OPEN_SIGNUP: "true", CLIENT_ADDRESS_HEADER: "X-Test-Address", ALLOW_PRIVATE_URLS: "true" };
  return startOwnStack(
    { ...settings, OIDC_ISSUER: "https://id.example.com" },
    (bundle) => `
      import { env as fuzzedEnv } from "cloudflare:workers";
      const unfuzzedFetch = globalThis.fetch;
      globalThis.fetch = (input, init) =>
        input === fuzzedEnv.DATABASE_HTTP_ENDPOINT ||
        ${JSON.stringify(servers.map(({ url }) => url))}.includes(URL.parse(input.url ?? input)?.origin)
          ? unfuzzedFetch(input, init)
          : Promise.reject(new TypeError("No network"));
      ${bundle}`,
  );
}

/** A signed-in admin with one of each thing that a person can have. `ids` has them by the part of a path before an id. */
export async function withPerson(server, thirdParty, org) {
  const world = await withServer(server, { org });
  const { person, agent, client } = world;
  await must(200, world.org.admin.patch(person.path, { role: "admin" }));
  person.api = await person.visitor.api();
  const provider = await addProvider(world.org, thirdParty, { agentIds: [agent.agentId] });
  const [key, login] = [new Authenticator(), await client.login(person)];
  const first = async (path) => (await must(200, person.api.get(path))).data[0];
  const ids = {
    o: world.org.id,
    people: person.personId,
    sessions: (await first("me/sessions")).sessionId,
    passkeys: (await must(201, addPasskey(person, key))).passkeyId,
    grants: (await first("grants")).grantId,
    approvals: (await world.request({ scope: PAY_SCOPES[1] })).approvalId,
    providers: provider.providerId,
    "connected-accounts": (await connect(person, provider)).accountId,
  };
  return { ...world, provider, key, login, ids };
}
