// What is stored for RS256 ID tokens, and by the scheduled chain check.
import { createLocalJWKSet, jwtVerify } from "jose";
import { expect } from "vitest";
import { must } from "../support/client.ts";
import { startCountingProxy } from "../support/transfer.ts";
import { kidOf } from "./saved-integrations.ts";

export async function newIdToken(server, agent) {
  const form = { scope: "openid", id_token_signed_response_alg: "RS256" };
  return (await must(200, server.requestToken(agent, form))).id_token;
}

/** A year on, the keyring rotates, and the key that signed until then stays published for a day. */
export async function checkIdTokenKeys({ server, saved }, isRecent) {
  const { agent, idToken } = saved.facts;
  const keys = createLocalJWKSet(await must(200, server.call("GET", "/.well-known/jwks.json")));
  await jwtVerify(idToken, keys, { algorithms: ["RS256"], currentDate: new Date(saved.savedAt) });
  expect(kidOf(await newIdToken(server, agent)) === kidOf(idToken)).toBe(isRecent);
}

/** No pass may have run since the state was opened, or the digests could be new ones. */
export async function checkDigests(stack) {
  const { server, saved } = stack;
  const { eventId } = saved.facts.events[1];
  await using proxy = await startCountingProxy(stack.gatewayUrl);
  await stack.restart({ DATABASE_HTTP_ENDPOINT: proxy.url });
  let isDownloaded = false;
  proxy.trap(
    () => true,
    async (query) => {
      const { status, body } = await query.deliver();
      isDownloaded ||= body.includes(eventId);
      query.answer(status, body);
    },
  );
  async function pass() {
    const { controls } = await must(200, server.operator.post("compliance/controls/run"));
    return [controls.find(({ id }) => id === "CC7.2").status, isDownloaded];
  }
  expect(await pass()).toEqual(["passing", false]);
  await server.sql(
    `set session_replication_role = replica; update audit_events set actor_id = 'x' where event_id = '${eventId}'`,
  );
  expect(await pass()).toEqual(["failing", true]);
}
