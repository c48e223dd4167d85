import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { connect, startThirdParty, untilExpired, withAccount } from "../support/providers.ts";
import { EVENTUALLY } from "../support/receiver.ts";

const cutOff = (pending) =>
  pending.then(
    ({ status }) => status,
    () => "cut off",
  );

async function setUp(lifetime) {
  const stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true" });
  const thirdParty = Object.assign(await startThirdParty(), { lifetime });
  return { stack, ...(await withAccount(stack.server, thirdParty)), [Symbol.asyncDispose]: stack.stop };
}

test("kill -9 around a refresh loses an account only if the provider's answer is lost with it", async () => {
  await using world = await setUp(1);
  const { stack, org, thirdParty, provider, person, handOver } = world;
  let handedOver = 0;

  // Right after an answer. The provider would end the grant if the spent refresh token came again.
  for (; handedOver < 3; handedOver++) {
    await untilExpired();
    await must(200, handOver());
    await stack.restart();
  }
  expect(thirdParty.refreshes).toBe(3);

  // Before the provider has seen the request.
  await untilExpired();
  const unseen = Promise.withResolvers();
  thirdParty.intercept = () => (unseen.resolve(), true);
  const first = cutOff(handOver());
  await unseen.promise;
  await stack.restart();
  thirdParty.intercept = undefined;
  expect(await first).toBe("cut off");
  await must(200, handOver());
  handedOver++;

  // After the provider has rotated the token, with its answer on the way.
  await untilExpired();
  const issued = thirdParty.issued.length;
  thirdParty.intercept = (_, response) => void (response.end = () => response);
  const second = cutOff(handOver());
  await expect.poll(() => thirdParty.issued.length, EVENTUALLY).toBe(issued + 1);
  await stack.restart();
  thirdParty.intercept = undefined;
  expect(await second).toBe("cut off");
  expect((await must(400, handOver())).error).toBe("interaction_required");
  thirdParty.lifetime = 600;
  await connect(person, provider);
  await must(200, handOver());

  expect(await org.events({ action: "account.used", involving: person.party })).toHaveLength(handedOver + 1);
  expect((await org.verifyChain()).verified).toBe(true);
});

test("a removal holds through kill -9 with Postgres and the provider down, and the provider is told once it is back", async () => {
  await using world = await setUp(600);
  const { stack, org, thirdParty, person, handOver, accounts } = world;
  const { access_token: handedOver } = await must(200, handOver());
  await stack.postgres.stop();
  thirdParty.isDown = true;
  await must(204, org.admin.delete(person.path));
  await stack.restart();
  await must(400, handOver());
  expect(await accounts()).toEqual([]);

  // The crash also cuts an attempt short.
  const attempt = Promise.withResolvers();
  Object.assign(thirdParty, { isDown: false, intercept: () => (attempt.resolve(), true) });
  await attempt.promise;
  await stack.restart();
  thirdParty.intercept = undefined;
  await expect.poll(() => thirdParty.ownerOf(handedOver), EVENTUALLY).toBeUndefined();

  await stack.postgres.start();
  const actions = async () => (await org.events({ involving: person.party })).map(({ action }) => action);
  await expect.poll(actions, EVENTUALLY).toContain("account.revoked");
  expect((await actions()).filter((action) => action.startsWith("account."))).toEqual(
    ["connected", "used", "disconnected", "revoked"].map((name) => `account.${name}`),
  );
});

test("a provider that never comes back is given up on, with an event that says so", async () => {
  const noPauses = (bundle) => bundle.replace("2 * SECOND * 4 ** attempts", "0");
  await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true" }, noPauses);
  const { org, thirdParty, account } = await withAccount(stack.server, await startThirdParty());
  let attempts = 0;
  thirdParty.intercept = (_, response) => (attempts++, response.writeHead(503).end());
  await must(204, org.admin.delete(account.path));
  await expect
    .poll(() => org.events({ action: "account.revoked" }), { ...EVENTUALLY, interval: 500 })
    .toMatchObject([{ outcome: "failure", metadata: { reason: "The provider answered 503" } }]);
  expect(attempts).toBe(12);
});
