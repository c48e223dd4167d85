import { decodeProtectedHeader } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { LANGUAGES } from "./servers.ts";
import { ACCEPTED, buildServers, newWorld, NOT_SIGNED, SOON, startApi } from "./support.ts";

const inAll = (outcome) => Object.fromEntries(LANGUAGES.map((language) => [language, outcome]));

buildServers();

// Keys are read every 30 s, so all the languages wait for that together.
test("they follow a rotation to each algorithm, and stop trusting a deleted key", { timeout: 120_000 }, async () => {
  const stack = await startOwnStack({ KEY_PUBLISH_LEAD_SECONDS: "0" });
  onTestFinished(stack.stop);
  const { operator } = stack.server;
  const world = await newWorld({ at: stack.server });
  const apis = await Promise.all(LANGUAGES.map((language) => startApi(language, onTestFinished, { world })));
  const outcomes = async (token) =>
    Object.fromEntries(await Promise.all(apis.map(async (api, index) => [LANGUAGES[index], await api.outcome(token)])));

  const old = await world.newToken();
  expect(await outcomes(old)).toEqual(inAll(ACCEPTED));
  await must(200, operator.post("keys/rotate"));
  expect(await outcomes(await world.newToken()), "the next key was known already").toEqual(inAll(ACCEPTED));

  await must(200, operator.post("keys/rotate", { algorithm: "EdDSA" }));
  const newest = await world.newToken();
  expect([old, newest].map((token) => decodeProtectedHeader(token).alg)).toEqual(["ES256", "EdDSA"]);
  await expect.poll(() => outcomes(newest), SOON).toEqual(inAll(ACCEPTED));
  expect(await outcomes(old)).toEqual(inAll(ACCEPTED));

  await must(204, operator.delete(`keys/${decodeProtectedHeader(old).kid}`));
  await expect.poll(() => outcomes(old), { timeout: 60_000, interval: 500 }).toEqual(inAll(NOT_SIGNED));
  expect(await outcomes(newest)).toEqual(inAll(ACCEPTED));
});
