import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import * as providers from "../../support/providers.ts";
import { EVENTUALLY } from "../../support/receiver.ts";

const { connect, startMockProvider, startThirdParty, withAccount, withProvider, withStaleAccount } = providers;

const newKey = () => randomBytes(32).toString("hex");

test("a new encryption key reaches accounts, and tokens that wait to be revoked at a deleted provider", async () => {
  const [old, fresh, third] = [newKey(), newKey(), newKey()];
  const onePerCall = (bundle) =>
    bundle.replace("MOST_IN_ONE_RUN = 200", "MOST_IN_ONE_RUN = 1").replace(/(AT_ONCE\d*) = 5;/, "$1 = 1;");
  await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true", ENCRYPTION_KEY: old }, onePerCall);
  const { server } = stack;
  const [kept, deleted] = [await withStaleAccount(server), await withAccount(server, await startThirdParty())];
  deleted.thirdParty.isDown = true;
  await must(204, deleted.org.admin.delete(deleted.provider.path));

  const directory = path.join(stack.objectsDir, "Organization");
  const stored = readdirSync(directory).map((name) => readFileSync(path.join(directory, name), "latin1"));
  const { access_token, refresh_token } = kept.thirdParty.issued[0];
  expect(stored.join()).toContain(kept.account.accountId);
  for (const secret of [access_token, refresh_token, "s3cret"]) expect(stored.join()).not.toContain(secret);

  async function rotate(from, to) {
    await stack.restart({ ENCRYPTION_KEY: to, ENCRYPTION_KEY_PREVIOUS: from });
    const reseal = () => must(200, server.operator.post("keys/reseal"));
    const [first, second] = [await reseal(), await reseal()];
    expect([first.remaining, second.remaining]).toEqual([1, 0]);
    return first.resealed + second.resealed;
  }
  // Postgres has one client secret, and each of the two objects a client secret and two tokens.
  expect(await rotate(old, fresh)).toBeGreaterThanOrEqual(7);
  await rotate(fresh, third);
  await rotate(third, fresh);
  await stack.restart({ ENCRYPTION_KEY: fresh, ENCRYPTION_KEY_PREVIOUS: "" });

  expect(await kept.thirdParty.ownerOf((await must(200, kept.handOver())).access_token)).toBe("dana");
  deleted.thirdParty.isDown = false;
  await deleted.org.refresh();
  await expect
    .poll(() => deleted.thirdParty.isLive(deleted.thirdParty.issued[0]), { ...EVENTUALLY, timeout: 45_000 })
    .toBe(false);
});

test("providers come back after a wipe; accounts work without Postgres, up to the journal's bound; private URLs are refused", async () => {
  await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true", JOURNAL_MAX_BACKLOG: "30" });
  const mock = await startMockProvider();
  const { org, provider, newUser, handOver } = await withProvider(stack.server, mock);
  await org.events();
  await stack.wipeOrganizations();
  await org.refresh();
  const person = await newUser();
  await stack.postgres.stop();

  const { accountId } = await connect(person, provider);
  let answer;
  for (let times = 0; times <= 30 && answer?.status !== 503; times++) answer = await handOver(person);
  expect(answer.body.error_description).toMatch(/audit log/);
  expect((await must(200, person.api.get("connected-accounts"))).data[0].usedBy).toHaveLength(1);
  await must(204, person.api.delete(`connected-accounts/${accountId}`));
  await expect.poll(() => mock.at("/revoke").length, EVENTUALLY).toBe(1);

  await stack.postgres.start();
  await stack.restart({ ALLOW_PRIVATE_URLS: "false" });
  await expect.poll(async () => (await org.admin.get("audit")).status, EVENTUALLY).toBe(200);
  const secure = mock.url.replace("http:", "https:");
  for (const field of ["authorizationEndpoint", "tokenEndpoint", "revocationEndpoint"])
    expect((await must(400, org.admin.patch(provider.path, { [field]: secure }))).message).toMatch(/loopback/);
  const before = mock.requests.length;
  await expect(connect(person, provider)).rejects.toThrow("must be an https URL");
  expect(mock.requests).toHaveLength(before);
});
