// What the objects hold between two calls: a lease, a delivery that has failed, and other issuers' keys.
import { text } from "node:stream/consumers";
import { expect, vi } from "vitest";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { listen, startIssuer } from "../support/issuer.ts";
import { now } from "../support/keys.ts";
import { EVENTUALLY } from "../support/receiver.ts";

const AUDIENCE = "https://id.example.com";

export async function startWork(server) {
  const { org, agent, newRecord, ask } = await withRequester(server);
  const lease = await ask(await newRecord({ value: "leased value" }));

  await using issuer = await startIssuer();
  await must(201, org.admin.post("federation/partners", issuer.asPartner()));
  const rule = { issuer: issuer.issuer, audience: AUDIENCE, subject: "job" };
  await must(201, org.admin.post(`agents/${agent.agentId}/trust-rules`, rule));
  const token = await issuer.sign({ sub: "job", aud: AUDIENCE, exp: now() + 1800 });
  const form = {
    grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
    client_id: agent.agentId,
    assertion: token,
  };
  await must(200, server.call("POST", "token", { form }));
  await must(200, org.admin.post("federation/verify", { token }));

  await using receiver = await listen((_request, response) => response.writeHead(500).end());
  const { id } = await must(201, org.admin.post("webhooks", { name: "Down", url: receiver.url, events: ["agent.*"] }));
  const { agentId: announced } = await org.newAgent();
  const deliveries = async () => (await must(200, org.admin.get(`webhooks/${id}/deliveries`))).data;
  await vi.waitUntil(async () => (await deliveries())[0]?.status === "failed", EVENTUALLY);
  // The webhook is turned off, or opening the saved state would deliver to a port that is someone else's by then.
  await must(200, org.admin.patch(`webhooks/${id}`, { active: false }));
  return { admin: org.adminClient, agent, lease, form, webhookId: id, announced };
}

export async function finishWork(server, { agent, lease, form, webhookId, announced, ...work }, isRecent) {
  const admin = await server.login(work.admin);
  const session = await server.login(agent);
  const redeemed = await session.post(`${lease.path}/redeem`, { claimToken: lease.claimToken });
  expect([redeemed.status, redeemed.body.value]).toEqual(isRecent ? [200, "leased value"] : [409, undefined]);
  const status = async () => (await must(200, admin.get(lease.path))).status;
  await expect.poll(status, EVENTUALLY).toBe(isRecent ? "ISSUED" : "EXPIRED");
  if (isRecent) {
    // The issuer is gone, so these stand on the saved keys.
    await must(200, server.call("POST", "token", { form }));
    await must(200, admin.post("federation/verify", { token: form.assertion }));
  }

  const arrived = [];
  await using receiver = await listen(async (request, response) => {
    arrived.push(JSON.parse(await text(request)).data.agentId);
    response.end();
  });
  await must(200, admin.patch(`webhooks/${webhookId}`, { url: receiver.url, active: true }));
  await expect.poll(() => arrived, EVENTUALLY).toContain(announced);
}
