import { expect, test } from "vitest";
import { PAYMENT, withServer } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { server } from "../support/shared.ts";
import { asAdmin, newShell } from "./support.ts";

test("flags say who runs a resource, where it may call, and what can be approved", async () => {
  const { org, json, run } = await asAdmin();
  const { identifier } = await org.newResource();
  const { agentId } = await json("agents register runner@example.com --owner lab");
  const flags = `--agent runner@example.com --may-call ${identifier} --details-types payment,refund`;
  const made = await json(
    `resources create https://${crypto.randomUUID()}.example --name Notes --scopes notes:read ${flags}`,
  );
  const fields = { agentId, mayCall: [identifier], authorizationDetailsTypes: ["payment", "refund"] };
  expect(made).toMatchObject(fields);
  expect(await json(`resources update ${made.resourceId} --name Notebook`)).toMatchObject(fields);
  for (const command of ["resources list", `resources get ${made.resourceId}`])
    expect((await run(command)).stdout).toMatch(new RegExp(`${agentId}.*${identifier}.*payment refund`, "s"));
  expect(
    await json(["resources", "update", made.resourceId, "--agent", "", "--may-call", "", "--details-types", ""]),
  ).toMatchObject({
    agentId: null,
    mayCall: [],
    authorizationDetailsTypes: [],
  });
});

test("setting one part of the approval policy keeps the other", async () => {
  const { json, run } = await asAdmin();
  await json("approval-policy set --sign-in-methods passkey,sso");
  await json("approval-policy set --max-sign-in-age 300");
  for (const flags of ["", " --sign-in-methods password"])
    expect((await run(`approval-policy set${flags}`)).code).toBe(2);
  expect(await json("approval-policy get")).toEqual({ signInMethods: ["passkey", "sso"], maxSignInAgeSeconds: 300 });
  expect(await json("approval-policy set --any-sign-in-age")).toEqual({
    signInMethods: ["passkey", "sso"],
    maxSignInAgeSeconds: null,
  });
});

test("a person lists what waits for them, with the whole details", async () => {
  const { org, person, agent, request } = await withServer(server);
  const { approvalId } = await request();
  const { start, run } = newShell();
  const { output, done } = start(`login --issuer ${org.issuer} --no-browser`);
  await expect.poll(() => output.stderr, { timeout: 20_000 }).toMatch(/^http.*\n/m);
  const { search: query } = new URL(/^http.*/m.exec(output.stderr)[0]);
  const { state } = await must(200, person.visitor.post("authorize/review", { query }));
  await fetch((await must(200, person.visitor.post("authorize/decision", { state, allow: true }))).url);
  await done;
  const { stdout } = await run("approvals list");
  for (const part of [approvalId, agent.agentId, JSON.stringify(PAYMENT)]) expect(stdout).toContain(part);
});
