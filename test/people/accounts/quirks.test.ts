// Small mocks of what the vendors' documentation describes, and of providers that misbehave.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ProviderFailure, readTokens } from "../../../core/providers/answers.ts";
import { ProviderCalls } from "../../../durable-objects/organization/accounts/provider-calls.ts";
import { inParallel, must, tally } from "../../support/client.ts";
import * as providers from "../../support/providers.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";

const { addProvider, connect, startMockProvider, untilExpired, withAccount, withProvider } = providers;

const SHORT_LIVED = { access_token: "first", token_type: "Bearer", refresh_token: "refresh-1", expires_in: 1 };
const tokenOf = async (pending) => (await must(200, pending)).access_token;

/** An account whose access token has expired. `onRefresh` answers for the provider. */
async function whenRefreshing(onRefresh, fields, first = SHORT_LIVED) {
  const mock = await startMockProvider((request, response) => {
    if (request.form.grant_type === "refresh_token") return onRefresh(request, response);
    return request.path === "/token" ? first : { ok: true };
  });
  const world = await withAccount(server, mock, fields);
  await untilExpired();
  return { ...world, mock };
}

test("GitHub: tokens that never expire, scopes with commas, and revocation by its own API", async () => {
  const mock = await startMockProvider(({ path }) =>
    path === "/token" ? { access_token: "gho_1", token_type: "bearer", scope: "repo,gist" } : [204],
  );
  const { org, account, handOver } = await withAccount(server, mock, { preset: "github" });
  expect(mock.requests[0]).toMatchObject({ headers: { accept: "application/json" }, form: { client_id: "agentidp" } });
  expect(await must(200, handOver())).toMatchObject({ access_token: "gho_1", scope: "repo gist", expires_in: 3600 });
  await must(204, org.admin.delete(account.path));
  await expect
    .poll(() => mock.at("/revoke"), EVENTUALLY)
    .toMatchObject([
      {
        ...{ method: "DELETE", path: "/revoke/agentidp/grant", body: '{"access_token":"gho_1"}' },
        headers: { authorization: `Basic ${btoa(`agentidp:${mock.fields.clientSecret}`)}` },
      },
    ]);
});

test("Google: the first refresh token stays in use", async () => {
  const { mock, handOver } = await whenRefreshing(() => ({ access_token: "next", expires_in: 1 }), {
    preset: "google",
  });
  await must(200, handOver());
  await untilExpired();
  await must(200, handOver());
  expect(mock.requests.slice(1).map(({ form }) => form.refresh_token)).toEqual(["refresh-1", "refresh-1"]);
});

test("Slack: the person's token is handed over and revoked, and never the bot's", async () => {
  const bot = { ok: true, access_token: "xoxb-1", token_type: "bot" };
  const first = { ...bot, authed_user: { id: "U1", ...SHORT_LIVED, token_type: "user" } };
  const next = { ok: true, access_token: "xoxp-2", token_type: "user", refresh_token: "xoxe-2", expires_in: 43_200 };
  const { org, mock, provider, person, account, handOver } = await whenRefreshing(
    () => next,
    { preset: "slack" },
    first,
  );
  expect(await tokenOf(handOver())).toBe("xoxp-2");
  mock.answer = ({ path }) =>
    path === "/token" ? { ...bot, authed_user: { id: "U1" } } : { ok: false, error: "token_revoked" };
  await expect(connect(person, provider)).rejects.toThrow("no usable token_type");
  await must(204, org.admin.delete(account.path));
  await expect
    .poll(() => org.events({ action: "account.revoked" }), EVENTUALLY)
    .toMatchObject([{ outcome: "success" }]);
  expect(mock.at("/revoke").map(({ headers }) => headers.authorization)).toEqual(["Bearer xoxe-2", "Bearer xoxp-2"]);
});

function endless(_, response) {
  response.writeHead(200);
  const pour = () => response.write("x".repeat(65_536), (error) => error ?? pour());
  pour();
}

/** Whether the account must be connected again, the provider's answer to a refresh, and its preset. */
const REFUSALS = {
  invalid_grant: [true, [400, { error: "invalid_grant" }]],
  "GitHub's dead token": [true, { error: "bad_refresh_token" }],
  "Slack's dead token": [true, { ok: false, error: "invalid_refresh_token" }, "slack"],
  "Microsoft's need for the person": [true, [400, { error: "interaction_required" }], "microsoft"],
  "GitHub's wrong secret": [false, { error: "incorrect_client_credentials" }, "github"],
  "Slack's wrong secret": [false, { ok: false, error: "bad_client_secret" }, "slack"],
  "invalid_grant with a 500": [false, [500, { error: "invalid_grant" }]],
  "invalid_grant with a 429": [false, [429, { error: "invalid_grant" }]],
  "a page of HTML": [false, [400, "<p>invalid_grant</p>"]],
  "a redirect": [false, [307, "", { Location: "/elsewhere" }]],
  "no token": [false, { token_type: "Bearer" }],
  "a token with a line break": [false, { access_token: "a\r\nX-Injected: 1" }],
  "an error that quotes the token": [false, [400, { error: "no refresh-1", error_description: "refresh-1 is odd" }]],
  "an endless answer": [false, endless],
};

test("only a provider's definite word ends an account", async () => {
  await Promise.all(
    Object.entries(REFUSALS).map(async ([name, [isDead, answer, preset]]) => {
      const onRefresh = typeof answer === "function" ? answer : () => answer;
      const { mock, handOver } = await whenRefreshing(onRefresh, { preset });
      const { body } = await handOver();
      expect(body.error, name).toBe(isDead ? "interaction_required" : "temporarily_unavailable");
      expect(body.error_description).not.toContain("refresh-1");
      mock.answer = () => ({ access_token: "second" });
      expect((await handOver()).status, name).toBe(isDead ? 400 : 200);
      expect(mock.at("/elsewhere")).toEqual([]);
    }),
  );
  expect(JSON.stringify(server.logLines())).not.toContain("refresh-1");
});

test("an agent cannot have a provider asked again and again, whether it fails or gives no lifetime", async () => {
  await Promise.all(
    [[503], { ...SHORT_LIVED, expires_in: 0 }].map(async (answer) => {
      const { mock, handOver } = await whenRefreshing(() => answer);
      const startedAt = Date.now();
      for (let times = 0; times < 30; times++) await handOver();
      expect(mock.requests.length - 1).toBeLessThanOrEqual(3 + (Date.now() - startedAt) / 1000);
    }),
  );
});

test("a provider that hangs holds up no one else, and its late answer is kept", async () => {
  const gate = Promise.withResolvers();
  const late = { access_token: "late", refresh_token: "refresh-2", expires_in: 600 };
  const { org, agent, mock, person, handOver } = await whenRefreshing(() => gate.promise.then(() => late));
  const healthy = await addProvider(org, await startMockProvider(), { agentIds: [agent.agentId] });
  let isAnswered = false;
  const waiting = inParallel(10, () => handOver()).finally(() => (isAnswered = true));
  await connect(person, healthy);
  await must(200, handOver(person, { resource: healthy.identifier }));
  await org.refresh();
  expect(isAnswered).toBe(false);
  expect(tally((await waiting).map(({ status }) => status))).toEqual({ 503: 10 });
  gate.resolve();
  expect(await tokenOf(handOver())).toBe("late");
  expect(mock.requests).toHaveLength(2);
});

test("a token that cannot be refreshed works until it expires, and then asks the person again", async () => {
  const { handOver, accounts } = await whenRefreshing(undefined, {}, { access_token: "only", expires_in: "1" });
  expect((await must(400, handOver())).error).toBe("interaction_required");
  expect(await accounts()).toMatchObject([{ status: "needs_connecting" }]);
});

test("an endpoint's own parameters are kept, but cannot replace the flow's", async () => {
  const mock = await startMockProvider();
  const authorizationEndpoint = `${mock.url}/authorize?audience=api&prompt=login&state=fixed&code_challenge_method=plain`;
  const { person, provider } = await withProvider(server, mock, { authorizationEndpoint, scopes: ["offline_access"] });
  await connect(person, provider);
  expect(mock.authorizations).toMatchObject([{ audience: "api", prompt: "login", code_challenge_method: "S256" }]);
});

test("whatever a token endpoint says, it is refused or gives a usable token and lifetime", async () => {
  const value = fc.oneof(fc.jsonValue(), fc.constantFrom("bearer", "token", "3600", "1e999", "", -1, 0, 0.2, 1e300));
  const fields = { refresh_token: value, token_type: value, expires_in: value, scope: value, authed_user: value };
  const answer = fc.record(
    { access_token: fc.oneof(fc.constant("token"), value), ...fields },
    { requiredKeys: ["access_token"] },
  );
  let accepted = 0;
  const property = fc.asyncProperty(answer, fc.constantFrom(undefined, "earlier"), async (body, earlier) => {
    const tokens = await readTokens(Response.json(body), earlier).catch((error) => error);
    if (tokens instanceof Error) return void expect(tokens).toBeInstanceOf(ProviderFailure);
    accepted++;
    expect(tokens.accessToken).toMatch(/^[ -~]+$/);
    expect(tokens.lifetimeMs ?? 1000).toSatisfy((ms) => Number.isInteger(ms) && ms >= 1000 && ms <= 366 * 86_400_000);
    if (earlier) expect(tokens.refreshToken).toBeTruthy();
  });
  await fc.assert(property, { seed: 22, numRuns: 1000 });
  expect(accepted).toBeGreaterThan(20);
});

test("at most 16 calls are under way at one provider, and they keep no other provider waiting", async () => {
  const [calls, gate] = [new ProviderCalls(), Promise.withResolvers()];
  let begun = 0;
  const all = inParallel(40, () => calls.inTurn({ providerId: "slow" }, () => (begun++, gate.promise)));
  expect(await calls.inTurn({ providerId: "other" }, async () => begun)).toBe(16);
  gate.resolve();
  await all;
  expect([begun, calls.providers]).toEqual([40, []]);
});
