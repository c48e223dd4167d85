import { execFileSync, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { managedByDefault, startFakeStripe } from "../organizations/billing/fake-stripe.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { BILLING, events, sendEvent } from "../support/stripe.ts";

const VERSION = "v0.203.0";

async function startStripeMock() {
  const directory = path.resolve(".tools", `stripe-mock-${VERSION}`);
  const binary = path.join(directory, "stripe-mock");
  if (!existsSync(binary))
    execFileSync("go", ["install", `github.com/stripe/stripe-mock@${VERSION}`], {
      env: { ...process.env, GOBIN: directory },
    });
  const { port, release } = await reservePort(0);
  release();
  const child = spawn(binary, ["-http-addr", `127.0.0.1:${port}`, "-https-addr", "127.0.0.1:0"], { stdio: "ignore" });
  onTestFinished(() => child.kill());
  const url = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await fetch(url)).status, { timeout: 30_000 }).toBe(401);
  return url;
}

test("stripe-mock accepts every request that an upgrade sends to Stripe", { timeout: 600_000 }, async () => {
  const mockUrl = await startStripeMock();
  const verdicts = new Set();
  async function check({ method, url, headers }, body) {
    const sent = { Authorization: headers.authorization, "Content-Type": headers["content-type"] ?? "" };
    const response = await fetch(mockUrl + url, { method, headers: sent, body: body || undefined });
    verdicts.add(
      `${method} ${url.split("?")[0].replace(/sub_.*/, "{id}")} ${response.ok ? "ok" : await response.text()}`,
    );
    return !response.ok;
  }
  await using stripe = await startFakeStripe(check);
  stripe.refuse = managedByDefault;
  await using stack = await startOwnStack({ ...BILLING, STRIPE_API_URL: stripe.url });
  const org = await stack.server.newOrganization({ tier: "free" });
  for (const targetTier of ["pro", "enterprise"]) {
    const { id } = stripe.complete(await must(200, org.admin.post("tiers/upgrade", { targetTier })));
    await must(200, sendEvent(stack.server, ...events.checkout(id)));
  }
  expect([...verdicts]).toEqual([
    "POST /v1/checkout/sessions ok",
    "GET /v1/subscriptions/{id} ok",
    "DELETE /v1/subscriptions/{id} ok",
  ]);

  const wrong = {
    method: "POST",
    url: "/v1/checkout/sessions",
    headers: { authorization: "Bearer sk_test_123", "content-type": "application/x-www-form-urlencoded" },
  };
  expect(await check(wrong, "mode=barter"), "it can refuse").toBe(true);

  // And its own answers, which have Stripe's shape, are read without a fault.
  await stack.restart({ STRIPE_API_URL: mockUrl });
  const another = await stack.server.newOrganization({ tier: "free" });
  expect((await must(200, another.admin.post("billing/checkout"))).checkoutUrl).toMatch(/^https:/);
  await must(200, sendEvent(stack.server, ...events.checkout("sub_123")));
});
