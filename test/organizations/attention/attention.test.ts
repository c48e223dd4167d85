import { expect, test } from "vitest";
import { withRequester } from "../../support/access.ts";
import { must } from "../../support/client.ts";
import { newPerson } from "../../support/people.ts";
import { server } from "../../support/shared.ts";

const countsFor = async (api) =>
  Object.fromEntries((await must(200, api.get("attention"))).items.map(({ kind, count }) => [kind, count]));

test("each caller gets the counts of their own organization that their role covers", async () => {
  const world = await withRequester(server, "review");
  const { org, agent } = world;
  const record = await world.newRecord({ value: "secret" });
  const { path } = await world.ask(record);
  await world.ask(await world.newRecord({ title: "Other", value: "secret" }));
  await world.setRules();
  await world.ask(await world.newRecord({ title: "Third", value: "secret" }));
  const hook = { name: "Hook", url: "https://receiver.invalid", events: ["partner.created"] };
  const { id } = await must(201, org.admin.post("webhooks", hook));
  await must(200, org.admin.patch(`webhooks/${id}`, { active: false }));
  await must(401, server.requestToken({ ...agent, clientSecret: org.adminClient.clientSecret }));
  for (const days of [3, 10]) {
    const expiresAt = new Date(Date.now() + days * 86_400_000).toISOString();
    await must(201, org.admin.post(`agents/${agent.agentId}/credentials`, { expiresAt }));
  }

  const audited = { failed_logins: 1 };
  const decided = { ...audited, pending_requests: 2, pending_renewals: 0, requests_in_triage: 1 };
  const all = { ...decided, disabled_webhooks: 1, expiring_credentials: 1 };
  for (const [role, counts] of Object.entries({ member: {}, auditor: audited, approver: decided, admin: all }))
    expect(await countsFor((await newPerson(org, role)).api), role).toEqual({ ...counts, pending_approvals: 0 });
  expect(await countsFor(world.session)).toEqual({});
  expect(new Set(Object.values(await countsFor((await server.newOrganization()).admin)))).toEqual(new Set([0]));

  await must(200, org.admin.post(`${path}/deny`));
  expect((await countsFor(org.admin)).pending_requests).toBe(1);
});
