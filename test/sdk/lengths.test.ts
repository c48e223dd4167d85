import { expect, test } from "vitest";
import { dpopProof, newKey } from "../support/keys.ts";
import { answering, endless } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { behindProxy, failureOf, withVerifier } from "./support.ts";

test("an answer may have 32 MiB, and one without an end is cut off", async () => {
  const { proxy, client } = await behindProxy();
  const ofSize = (size) => answering(200, '{"name": "Zoë"}'.padEnd(size - 1));
  proxy.failNext("GET agents/a", ofSize(32 * 2 ** 20), ofSize(32 * 2 ** 20 + 1), endless);
  expect(await client.agents.get("a")).toEqual({ name: "Zoë" });
  for (const what of ["one byte more", "no end"])
    expect(await failureOf(client.agents.get("a")), what).toMatchObject({
      code: "UNEXPECTED_RESPONSE",
      httpStatus: 200,
      message: expect.stringContaining("more than 32 MiB"),
    });
});

test("a Retry-After of thousands of digits is too long to wait for", async () => {
  const { proxy, client } = await behindProxy();
  proxy.failNext("GET agents/a", answering(429, { code: "RATE_LIMIT_EXCEEDED" }, { "Retry-After": "9".repeat(8_000) }));
  expect((await failureOf(client.agents.get("a"))).retryAfterSeconds).toBe(1e64);
});

test("the verifier refuses a header, a token or a proof that is too long or malformed", async () => {
  const { resource, agent, verifier, newToken, outcome } = await withVerifier();
  const verify = (headers) =>
    verifier.verify({ method: "GET", url: "/", headers: { get: (name) => headers[name] ?? null } });
  const refusal = async (headers) => {
    const { httpStatus, message } = await failureOf(verify(headers));
    return `${httpStatus} ${message}`;
  };
  const token = await newToken();
  const ofLength = (length) => ({ Authorization: "bearer".padEnd(length - token.length) + token });
  expect((await verify(ofLength(49_152))).agentId).toBe(agent.agentId);
  expect(await refusal(ofLength(49_153))).toBe("401 The token is longer than 49152 characters");
  expect(await outcome("a".repeat(49_153))).toBe("401 The token is longer than 49152 characters");
  expect(await refusal({ Authorization: `Bearer${" ".repeat(24_000)}\u2028x` })).toBe(
    "401 The token is not a signed JWT",
  );

  const DPoP = await dpopProof(newKey(), "POST", `${server.url}/api/v1/token`);
  const bound = (await server.requestToken(agent, { resource: resource.identifier }, { DPoP })).body.access_token;
  expect(await refusal({ Authorization: `DPoP ${bound}`, DPoP: "a".repeat(16_385) })).toBe(
    "401 The DPoP proof is longer than 16384 characters",
  );
});

test("the verifier finds its metadata's path among any number of slashes, up to the limit on a URL", async () => {
  const { verifier } = await withVerifier({ resource: "https://api.example" });
  const isMetadata = (end) =>
    verifier.isMetadataRequest({ method: "GET", url: `/.well-known/oauth-protected-resource${end}` });
  const slashes = "/".repeat(60_000);
  expect([slashes, `${slashes}x`, slashes + slashes].map(isMetadata)).toEqual([true, false, false]);
});
