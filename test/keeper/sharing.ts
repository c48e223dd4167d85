import { createHmac } from "node:crypto";
import { expect } from "vitest";
import { must } from "../support/client.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { API_KEY } from "./commander.ts";
import { newUid, withKeeper } from "./secrets-manager.ts";

/** Keeper knows a share by this digest of the key in its URL. */
export const clientIdOf = (url) =>
  createHmac("sha512", Buffer.from(new URL(url).hash.slice(1), "base64url"))
    .update("KEEPER_SECRETS_MANAGER_CLIENT_ID")
    .digest("base64url");

/** An organization with Keeper and Commander, and one record that both have. */
export async function withSharing(server, commander, onEnd) {
  Object.assign(commander, { commands: [], intercept: undefined });
  const world = await withKeeper(server, onEnd, { commander: { url: `${commander.url}/`, apiKey: API_KEY } });
  // Commander reports a failure when its output holds this word.
  const uid = world.keeper.put("Database", "hunter2", { uid: `error${newUid().slice(5)}` });
  await commander.addRecord(uid);
  return Object.assign(world, {
    uid,
    record: await world.newRecord({ title: `"; rm -f x --editable \${HOME}`, keeperUid: uid }),
    askToShare: (fields, session) => world.ask(world.record, { delivery: "one_time_share", ...fields }, session),
    async issued(fields, session) {
      const request = await world.askToShare(fields, session);
      await world.until(request, { status: "ISSUED" });
      return { ...request, ...(await world.read(request)) };
    },
    until: (request, expected) => expect.poll(() => world.read(request), EVENTUALLY).toMatchObject(expected),
    untilShares: (count) => expect.poll(() => commander.sharesOf(uid), EVENTUALLY).toHaveLength(count),
    untilSetting: (expected) =>
      expect.poll(() => must(200, world.org.admin.get("keeper")), EVENTUALLY).toMatchObject(expected),
  });
}
