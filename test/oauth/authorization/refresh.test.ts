import * as fc from "fast-check";
import { expect, test } from "vitest";
import { inParallel, must } from "../../support/client.ts";
import { OAuthClient, withClient } from "../../support/grants.ts";
import { startOwnStack } from "../../support/own-stack.ts";

const [SECOND, DAY] = [1000, 86_400_000];

/** The grace is 600 seconds, so a token that was rotated one round ago still works, and after two it does not. */
const ROUND_MS = 400 * SECOND;
const ROUNDS = 4;

/** One use of a token that some process holds: by how many at once, and whether they crash before they keep the answer. */
const use = fc.record({ age: fc.nat(4), racers: fc.integer({ min: 1, max: 3 }), isLost: fc.boolean() });
const history = fc.array(fc.array(use, { maxLength: 3 }), { minLength: ROUNDS, maxLength: ROUNDS });

async function play(grant, { age, racers, isLost }, round) {
  const { client, held } = grant;
  const token = held.at(-1 - (age % held.length));
  if (token.rotatedIn <= round - 2) grant.hasEnded = true;
  const answers = await inParallel(racers, () => client.refresh(token));
  const outcomes = answers.map(({ status, body }) => body.error ?? status);
  expect(outcomes).toEqual(answers.map(() => (grant.hasEnded ? "invalid_grant" : 200)));
  if (grant.hasEnded) return;
  if (token.rotatedIn === undefined) for (const each of held) each.rotatedIn ??= round;
  if (!isLost) held.push(...answers.map(({ body }) => body));
}

test("refreshes that race, lose their answer, come late or cross a crash end a grant exactly when one is past the grace", async () => {
  await using stack = await startOwnStack();
  const { org, resource, person } = await withClient(stack.server);
  const grants = [];
  for (const rounds of await fc.sample(history, { seed: 17, numRuns: 30 })) {
    const client = await OAuthClient.register(org, resource);
    grants.push({ client, rounds, held: [await client.login(person)], hasEnded: false });
  }
  const start = Date.now();
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) await stack.travelTo(start + round * ROUND_MS);
    await Promise.all(
      grants.map(async (grant) => {
        for (const each of grant.rounds[round]) await play(grant, each, round);
      }),
    );
  }
  const states = await Promise.all(grants.map(({ held }) => org.isActive(held.at(-1).access_token)));
  expect(states).toEqual(grants.map(({ hasEnded }) => !hasEnded));
  expect(new Set(states).size).toBe(2);
  expect(await org.events({ action: "grant.revoked" })).toHaveLength(states.filter((isLive) => !isLive).length);
});

test("a code expires, and a refresh token ends when it is idle, or old however much it is used", async () => {
  await using stack = await startOwnStack({ REFRESH_IDLE_DAYS: "2", REFRESH_LIFETIME_DAYS: "4" });
  const { person, client } = await withClient(stack.server);
  const [code, idle, first] = [await client.authorize(person), await client.login(person), await client.login(person)];
  const start = Date.now();
  await stack.travelTo(start + 1.5 * DAY);
  await must(400, client.redeem(code));
  const second = await must(200, client.refresh(first));
  await stack.travelTo(start + 3 * DAY);
  expect((await must(400, client.refresh(idle))).error).toBe("invalid_grant");
  const third = await must(200, client.refresh(second));
  await stack.travelTo(start + 4.1 * DAY);
  expect((await must(400, client.refresh(third))).error).toBe("invalid_grant");
});
