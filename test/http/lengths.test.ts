// Text that is too long, or made to be slow to read. These check the answer; the linter sees to patterns' time.
import { decodeJwt } from "jose";
import { beforeAll, expect, test } from "vitest";
import { matchesRule } from "../../core/agents/trust-rules.ts";
import { urlProblem } from "../../core/outbound.ts";
import { identifierKey } from "../../core/tokens/resource-identifiers.ts";
import { agentFields, basic, inParallel, must } from "../support/client.ts";
import { dpopProof, newKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

/** U+2028 in UTF-8, which `.` does not match. */
const LINE_SEPARATOR = "\xe2\x80\xa8";

const withAuthorization = (Authorization) => [
  server.call("GET", "agents", { headers: { Authorization } }),
  server.call("POST", "token/introspect", { form: { token: "x" }, headers: { Authorization } }),
  server.requestToken(org.adminClient, {}, { Authorization }),
];

test.each([
  ["letters", `${"a".repeat(24_000)}${LINE_SEPARATOR}x`],
  ["spaces", `Bearer${" ".repeat(24_000)}${LINE_SEPARATOR}x`],
  ["Basic credentials", `Basic ${"a".repeat(24_000)}${LINE_SEPARATOR}x`],
])("a malformed Authorization header of many %s is a 401", async (_, header) => {
  expect((await Promise.all(withAuthorization(header))).map(({ status }) => status)).toEqual([401, 401, 401]);
});

test("Authorization stops at 48 KiB with a 401 that says so, where it is read", async () => {
  const ofLength = (length, [scheme, value]) => scheme.padEnd(length - value.length) + value;
  const bearer = ["bearer", org.admin.token];
  const client = basic(org.adminClient.clientId, org.adminClient.clientSecret).split(" ");
  await must(200, server.call("GET", "agents", { headers: { Authorization: ofLength(49_152, bearer) } }));
  await must(200, server.requestToken(org.adminClient, {}, { Authorization: ofLength(49_152, client) }));

  const tooLong = ofLength(49_153, bearer);
  const message = "The Authorization header is longer than 49152 characters";
  expect(await Promise.all(withAuthorization(tooLong))).toMatchObject([
    { status: 401, body: { code: "UNAUTHORIZED", message } },
    { status: 401, body: { code: "UNAUTHORIZED", message } },
    { status: 401, body: { error: "invalid_client", error_description: message } },
  ]);
  await must(200, server.call("GET", "/.well-known/jwks.json", { headers: { Authorization: tooLong } }));
});

test("a token with the most scopes and resources leaves room in that header for the longest chain", async () => {
  const scopes = Array.from({ length: 100 }, (_, index) => String(index).padEnd(128, "s"));
  // A quote takes two bytes in JSON.
  const identifiers = Array.from({ length: 10 }, (_, index) => `https://example.com/${index}`.padEnd(512, '"'));
  await inParallel(10, (index) => org.newResource({ identifier: identifiers[index], scopes }));
  const token = await server.token(await org.newAgent(scopes), { resource: identifiers });
  expect([decodeJwt(token).aud.length, decodeJwt(token).scope.length]).toEqual([10, 12_899]);
  // A partner's user, five links and a larger key add about 5,000.
  expect(token.length + 5_000).toBeLessThan(49_152);
});

test.each([
  ["DPoP", 16_384],
  ...[
    "Accept-Encoding",
    "CF-Connecting-IP",
    "CF-Worker",
    "Content-Type",
    "Origin",
    "Stripe-Signature",
    "X-Test-Address",
  ].map((name) => [name, 8_192]),
])("%s stops at %i characters", async (name, longest) => {
  const ofLength = (length) => ({ [name]: "1".repeat(length) });
  await must(200, server.call("GET", "agents", { token: org.admin.token, headers: ofLength(longest) }));
  const refusal = { code: "HEADER_TOO_LONG", message: `The ${name} header is longer than ${longest} characters` };
  expect(await must(431, server.call("GET", "agents", { headers: ofLength(longest + 1) }))).toEqual(refusal);
  expect(await must(431, server.requestToken(org.adminClient, {}, ofLength(longest + 1)))).toMatchObject({
    ...refusal,
    error: "invalid_request",
  });
});

test("a URL stops at 16 KiB, whatever its route", async () => {
  const ofLength = (length, start) => start.padEnd(length - server.url.length, "a");
  await must(200, org.admin.get(ofLength(16_384, "/api/v1/agents?unknown=")));
  for (const [method, start] of [
    ["GET", "/api/v1/agents?unknown="],
    ["GET", `/api/v1/agents/${"%ffa".repeat(4_000)}`],
    ["POST", "/api/v1/token?"],
    ["GET", "/nowhere"],
  ])
    expect((await must(414, server.call(method, ofLength(16_385, start)))).code).toBe("URL_TOO_LONG");
});

test("a URL in a field or a proof is not parsed if it is too long", async () => {
  const resource = `https://example.com${"/".repeat(20_000)}x`;
  expect((await must(400, server.requestToken(org.adminClient, { resource }))).error).toBe("invalid_target");
  expect(identifierKey(`https://example.com/a${"/".repeat(2_000)}?`)).toBe("https://example.com/a");
  expect(identifierKey(`https://example.com/a${"/".repeat(5_000)}`)).toBeUndefined();

  const problem = (url) => urlProblem({ ALLOW_PRIVATE_URLS: false }, url);
  expect(problem(`https://a${".".repeat(200_000)}a`)).toBe("must have at most 4096 characters");
  expect(problem(`https://a.localhost${".".repeat(2_000)}`)).toContain("must not be a private");

  const withProofFor = async (htu) =>
    server.requestToken(org.adminClient, {}, { DPoP: await dpopProof(newKey(), "POST", htu) });
  await must(200, withProofFor(`${server.url}/api/v1/token?${"a".repeat(5_000)}`));
  expect((await must(400, withProofFor(`https://${"a".repeat(5_000)}`))).error_description).toContain("as htu");
});

test("a field that is too long is refused for its length", async () => {
  const long = `1.0.0-${"1".repeat(60_000)}!`;
  for (const field of ["version", "email", "endpoint"])
    expect((await must(400, org.admin.post("agents", agentFields({ [field]: long })))).details).toEqual({
      field,
      reason: expect.stringContaining("must have at most"),
    });
});

test("many values under one long key are all checked", async () => {
  const key = "k".repeat(30_000);
  const metadata = { [key]: [...Array(10_000).fill(""), "\0"] };
  expect((await must(400, org.admin.post("agents", agentFields({ metadata })))).details).toEqual({
    field: `metadata.${key}.10000`,
    reason: "has a NUL or an unpaired surrogate",
  });
});

test("a trust rule is read once, however many members a token's claim has", () => {
  let reads = 0;
  const inner = {
    get name() {
      reads++;
      return "a*";
    },
  };
  const rule = { issuer: "i", audience: "a", subject: "s", claims: { groups: { inner } } };
  const claimsWith = (last) => ({ iss: "i", aud: "a", sub: "s", groups: [...Array(5_000).fill({ inner: {} }), last] });
  expect(matchesRule(rule, claimsWith({ inner: { name: "ab" } }))).toBe(true);
  expect(matchesRule(rule, claimsWith({ inner: { name: "b" } }))).toBe(false);
  expect(reads).toBe(2);
});
