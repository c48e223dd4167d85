import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { must } from "./client.ts";
import { listen } from "./issuer.ts";

/** A subscription whose receiver is on loopback. Set `answer` to give its status, or nothing to hang. */
export async function subscribe(org, events, answer = () => 204, fields = {}) {
  const self = { requests: [], answer };
  const { url, close } = await listen(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const received = { headers: request.headers, body, message: JSON.parse(body) };
    self.requests.push(received);
    received.status = self.answer(received);
    if (received.status) response.writeHead(received.status, { Location: "/elsewhere", ...self.answerHeaders }).end();
  });
  onTestFinished(close);
  const created = await must(
    201,
    org.admin.post("webhooks", { name: "Receiver", url: `${url}/hook?key=private`, events, ...fields }),
  );
  const path = `webhooks/${created.id}`;
  const deliveries = async (query = "") => (await must(200, org.admin.get(`${path}/deliveries?${query}`))).data;
  return Object.assign(self, created, { path, deliveries });
}

export const EVENTUALLY = { timeout: 30_000, interval: 100 };

/** Sends a test message, and gives the request as `receiver` got it. */
export async function nextDelivery(org, hook, expect, receiver = hook) {
  const { id } = await must(202, org.admin.post(`${hook.path}/test`));
  const find = () => receiver.requests.find(({ headers }) => headers["webhook-id"] === id);
  await expect.poll(find, EVENTUALLY).toBeDefined();
  return find();
}

/** Moves the clock to each next attempt, until the newest delivery has had them all. Gives the pauses between them. */
export async function exhaustRetries(stack, org, hook, expect) {
  const pauses = [];
  for (;;) {
    const [{ status, attempts, updatedAt, nextAttemptAt }] = await hook.deliveries();
    if (status === "dead_letter") return pauses;
    pauses.push(Date.parse(nextAttemptAt) - Date.parse(updatedAt));
    await stack.travelTo(Date.parse(nextAttemptAt) + 1000);
    // The event that this makes is also what wakes the WebhookDelivery object, whose alarm is on the old clock.
    await org.refresh();
    await expect.poll(async () => (await hook.deliveries())[0].attempts, EVENTUALLY).toBeGreaterThan(attempts);
  }
}
