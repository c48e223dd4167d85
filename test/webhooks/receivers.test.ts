import { randomBytes } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { describe, expect, test } from "vitest";
import { waitAskedBy } from "../../durable-objects/webhook-delivery/retry-after.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY, nextDelivery, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

const TOKEN = "Bearer the-receiver's-own-token";
const HEADERS = { Authorization: TOKEN, "CF-Access-Client-Id": "client.access" };

describe("Retry-After", () => {
  const date = "Sun, 06 Nov 1994 08:49:37 GMT";
  test.each([
    [429, "120", 120_000],
    [503, "1.5", 1_500],
    [503, "Sun, 06 Nov 1994 08:51:37 GMT", 120_000],
    [429, "Sunday, 06-Nov-94 08:51:37 GMT", 120_000],
    [429, "9".repeat(400), 3_600_000],
    [429, "Fri, 31 Dec 9999 23:59:59 GMT", 3_600_000],
    ...["0", "-5", "soon", "", "Sun, 06 Nov 1994 08:00:00 GMT"].map((value) => [429, value, 0]),
    [500, "120", 0],
    [200, "120", 0],
  ])("with %i, %j means %i ms", (status, value, wait) => {
    expect(waitAskedBy({ status, headers: new Headers({ "Retry-After": value, Date: date }) })).toBe(wait);
  });

  test("holds back the whole subscription, through a restart, and uses up no attempts", async () => {
    await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true" });
    const org = await stack.server.newOrganization();
    const [busy, other] = [await subscribe(org, ["agent.created"], () => 429), await subscribe(org, ["agent.created"])];
    busy.answerHeaders = { "Retry-After": "120" };
    await org.newAgent();
    await expect.poll(() => busy.deliveries("status=failed"), EVENTUALLY).toHaveLength(1);
    await stack.restart();
    await org.newAgent();
    await must(202, org.admin.post(`${busy.path}/test`));
    await expect.poll(() => busy.deliveries(), EVENTUALLY).toHaveLength(3);
    await expect.poll(() => other.deliveries("status=delivered"), EVENTUALLY).toHaveLength(2);

    const waiting = await busy.deliveries();
    const { updatedAt, nextAttemptAt } = waiting.at(-1);
    expect(Math.round((Date.parse(nextAttemptAt) - Date.parse(updatedAt)) / 1000)).toBe(120);
    expect(waiting).toMatchObject([0, 0, 1].map((attempts) => ({ attempts, nextAttemptAt })));
    expect(busy.requests).toHaveLength(1);

    busy.answer = () => 204;
    await stack.travelTo(Date.parse(nextAttemptAt));
    await org.refresh();
    await expect.poll(() => busy.deliveries("status=delivered"), EVENTUALLY).toHaveLength(3);
    expect(busy.requests).toHaveLength(4);
  });

  test("ends by itself, and a new URL does not have to wait", async () => {
    const org = await server.newOrganization();
    const [hook, elsewhere] = [await subscribe(org, ["partner.*"], () => 503), await subscribe(org, ["partner.*"])];
    hook.answerHeaders = { "Retry-After": "2" };
    await nextDelivery(org, hook, expect);
    hook.answerHeaders = { "Retry-After": new Date(Date.now() + 1_800_000).toUTCString() };
    const isFarOff = async () => Date.parse((await hook.deliveries())[0].nextAttemptAt) > Date.now() + 1_500_000;
    await expect.poll(isFarOff, EVENTUALLY).toBe(true);
    await must(200, org.admin.patch(hook.path, { url: elsewhere.url }));
    await expect.poll(() => hook.deliveries(), EVENTUALLY).toMatchObject([{ status: "delivered", attempts: 3 }]);
  });
});

describe("a receiver's own headers", () => {
  test("are sent, outlive rotations, are never shown, and do not follow the URL to another origin", async () => {
    const org = await server.newOrganization();
    const hook = await subscribe(org, ["partner.*"], undefined, { headers: HEADERS });
    const elsewhere = await subscribe(org, ["partner.*"]);
    const change = (changes) => must(200, org.admin.patch(hook.path, changes));
    const sentTo = async (receiver) => (await nextDelivery(org, hook, expect, receiver)).headers.authorization;

    const { body, headers } = await nextDelivery(org, hook, expect);
    expect(headers).toMatchObject({ authorization: TOKEN, "cf-access-client-id": "client.access" });
    expect(new Webhook(hook.secret).verify(body, headers).type).toBe("webhook.test");
    for (const gracePeriodSeconds of [60, 0])
      await must(200, org.admin.post(`${hook.path}/rotate-secret`, { gracePeriodSeconds }));
    expect((await change({ name: "Renamed", url: `${hook.url}&more` })).headerNames).toEqual(Object.keys(HEADERS));
    expect(await sentTo(hook)).toBe(TOKEN);
    const seen = [
      ...[await org.events(), await must(200, org.admin.get("webhooks")), await hook.deliveries()],
      ...[await server.sql("select * from webhooks"), server.logLines(), hook],
    ];
    expect(JSON.stringify(seen, (key, value) => (key === "requests" ? [] : value))).not.toContain("own-token");

    expect((await change({ url: elsewhere.url })).headerNames).toEqual([]);
    expect(await sentTo(elsewhere)).toBeUndefined();
    await change({ url: hook.url, headers: { Authorization: "one" } });
    await change({ headers: { Authorization: "two" } });
    expect(await sentTo(hook)).toBe("two");
    await change({ headers: {} });
    expect(await sentTo(hook)).toBeUndefined();

    const changes = (await org.events({ action: "webhook.updated" })).map(({ metadata }) => metadata.changes);
    expect(changes[1].headerNames).toEqual({ from: Object.keys(HEADERS), to: [] });
    expect(changes[3]).toEqual({ headers: { from: "[hidden]", to: "[hidden]" } });
  });

  test("cannot be ours, a hop's, or malformed, and the error quotes no value", async () => {
    const org = await server.newOrganization();
    const { path, url } = await subscribe(org, ["partner.*"]);
    const names = "Webhook-Signature webhook_id Content-Type content-length User-Agent HOST Connection TE Upgrade";
    const more = "Transfer-Encoding Proxy-Authorization X-Forwarded-For CF-Worker CF-Connecting-IP";
    for (const headers of [
      ...`${names} ${more}`.split(" ").map((name) => ({ [name]: TOKEN })),
      ...[`${TOKEN}\r\nHost: x`, `${TOKEN}é`, " ", "x".repeat(8193), 1, null].map((value) => ({ Key: value })),
      ...[{ "": TOKEN }, { [`Authorization: ${TOKEN}`]: "x" }, { Key: TOKEN, key: TOKEN }, [TOKEN], TOKEN],
      Object.fromEntries(Array.from({ length: 11 }, (_, index) => [`Key-${index}`, TOKEN])),
    ]) {
      const fields = { name: "Hook", url, events: ["partner.*"], headers };
      for (const answer of [org.admin.post("webhooks", fields), org.admin.patch(path, { headers })]) {
        const { message } = await must(400, answer);
        expect(message).toMatch(/^headers/);
        expect(message).not.toContain("own-token");
      }
    }
  });

  test("are sealed again with the secret, and do not keep a secret whose key is lost from being replaced", async () => {
    const [first, second] = Array.from({ length: 2 }, () => randomBytes(32).toString("hex"));
    await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true", ENCRYPTION_KEY: first });
    const org = await stack.server.newOrganization();
    const hook = await subscribe(org, ["partner.*"], undefined, { headers: HEADERS });
    const [{ sealed_secrets: underFirstKey }] = await stack.server.sql("select sealed_secrets from webhooks");
    await stack.restart({ ENCRYPTION_KEY: second, ENCRYPTION_KEY_PREVIOUS: first });
    expect(await must(200, stack.server.operator.post("keys/reseal"))).toMatchObject({ remaining: 0 });
    await stack.restart({ ENCRYPTION_KEY: second, ENCRYPTION_KEY_PREVIOUS: "" });
    expect((await nextDelivery(org, hook, expect)).headers.authorization).toBe(TOKEN);

    await stack.server.sql("update webhooks set sealed_secrets = $1", [underFirstKey]);
    const rotated = await must(200, org.admin.post(`${hook.path}/rotate-secret`, { gracePeriodSeconds: 0 }));
    expect(rotated.headerNames).toEqual([]);
  });
});
