import { decodeJwt } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { registerKey } from "../support/keys.ts";
import { startProxy } from "../support/proxy.ts";
import { server, signAgain } from "../support/shared.ts";
import { clientOf, failureOf } from "./support.ts";

const issuerOf = async (client) => decodeJwt((await client.tokens.get()).accessToken).iss;

test("the variable alone switches nothing, and the issuer is understood wherever else it is given", async () => {
  const org = await server.newOrganization();
  const env = {
    AGENTIDP_API_URL: server.url,
    AGENTIDP_CLIENT_ID: org.adminClient.clientId,
    AGENTIDP_CLIENT_SECRET: org.adminClient.clientSecret,
    AGENTIDP_ORGANIZATION_ISSUER: org.issuer,
  };
  expect(await issuerOf(AgentIdPClient.fromEnv(env))).toBe(server.url);
  for (const client of [
    AgentIdPClient.fromEnv(env, { organizationIssuer: `${org.issuer}/`, dpop: true }),
    AgentIdPClient.fromEnv({ ...env, AGENTIDP_ISSUER: org.issuer }, { dpop: true }),
    AgentIdPClient.fromEnv({ ...env, AGENTIDP_API_URL: org.issuer }, { dpop: true }),
  ]) {
    expect(await issuerOf(client)).toBe(org.issuer);
    expect(client).toMatchObject({ baseUrl: server.url, organizationIssuer: org.issuer });
    expect((await client.organizations.own()).issuer).toBe(org.issuer);
  }
});

test("assertions and proofs name the public addresses, while requests go to the base URL", async () => {
  const [org, proxy] = await Promise.all([server.newOrganization(), startProxy(server.url)]);
  const agent = await org.newAgent(["agents:read"]);
  const privateKey = (await registerKey(org, agent)).privateKey.export({ format: "jwk" });
  const options = { baseUrl: proxy.url, organizationIssuer: org.issuer, privateKey, dpop: true };
  const client = clientOf({ clientId: agent.agentId }, options);
  const { accessToken } = await client.tokens.get();
  const exchanged = await client.tokens.exchange({ subjectToken: accessToken });
  expect([accessToken, exchanged.access_token].map((token) => decodeJwt(token).iss)).toEqual([org.issuer, org.issuer]);
  expect((await client.agents.list()).total).toBe(2);
  expect(proxy.seen).toEqual([`POST /o/${org.id}/token`, `POST /o/${org.id}/token`, "GET agents"]);
});

test("a wrong issuer is refused", async () => {
  const [org, other] = await Promise.all([server.newOrganization(), server.newOrganization()]);
  const withOptions = (options) => () => clientOf(org.adminClient, options);
  expect(withOptions({ organizationIssuer: server.url })).toThrow("/o/{organizationId}");
  expect(withOptions({ organizationIssuer: org.issuer, baseUrl: other.issuer })).toThrow("different organizations");
  const misplaced = clientOf(org.adminClient, { organizationIssuer: other.issuer });
  expect((await failureOf(misplaced.tokens.get())).code).toBe("invalid_client");
  const options = { resource: "urn:files", client: misplaced, advertisedIssuer: org.issuer };
  expect(() => new Verifier(options)).toThrow('"organization" or "shared"');
});

test.for(["shared", "organization"])(
  "a verifier that logs in at the %s issuer takes both of its organization's, and advertises either",
  async (kind) => {
    const [first, second] = await Promise.all([server.newOrganization(), server.newOrganization()]);
    const { identifier: resource } = await first.newResource();
    await second.newResource({ identifier: resource });
    const [one, two] = await Promise.all([first, second].map((org) => org.newAgent(["files:read"])));
    const tokens = [
      await server.token(one, { resource }),
      await server.token({ ...one, issuer: first.issuer }, { resource }),
      await server.token({ ...two, issuer: second.issuer }, { resource }),
    ];
    tokens.push(await signAgain(tokens[1], { iss: second.issuer }));

    function verifierOf(org, options) {
      const client = clientOf(org.adminClient, kind === "organization" ? { organizationIssuer: org.issuer } : {});
      const verifier = new Verifier({ resource, client, ...options });
      onTestFinished(() => verifier.close());
      return verifier;
    }
    const outcomes = (verifier) =>
      Promise.all(
        tokens.map((token) =>
          verifier.verifyToken(token).then(
            ({ provenAgentId }) => provenAgentId,
            ({ httpStatus }) => httpStatus,
          ),
        ),
      );
    expect(await outcomes(verifierOf(first))).toEqual([one.agentId, one.agentId, 401, 401]);
    expect(await outcomes(verifierOf(second))).toEqual([401, 401, two.agentId, 401]);

    const issuers = { shared: server.url, organization: first.issuer };
    for (const advertisedIssuer of [undefined, "shared", "organization"]) {
      const metadata = await (await verifierOf(first, { advertisedIssuer }).metadataResponse()).json();
      expect(metadata.authorization_servers).toEqual([issuers[advertisedIssuer ?? kind]]);
    }
  },
);
