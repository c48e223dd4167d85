// Approvals meet what came before them: the Workers and objects that still answer during a deploy, and an older scope.
import { afterAll, beforeAll, expect, test } from "vitest";
import { replace } from "../faults/rig/bundle-edits.ts";
import { errorOf, PAY_SCOPES, withServer } from "../support/acting.ts";
import { agentFields, basic, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";

const EDITS = [
  // An older Worker does not know the claim. Nor does it know the column, here for an organization named Old.
  replace("if (claims.approval_id) {", "if (false) {"),
  replace(
    "\nfunction organizationEffect(row) {",
    `
function organizationEffect(row) {
  const effect = newOrganizationEffect(row);
  if (row.name === "Old") delete effect.record.approvalPolicy;
  return effect;
}
function newOrganizationEffect(row) {`,
  ),
  // An older object admits a call, and passes over inline work that it does not know.
  replace("= mayRunInlineWork(", `= login.origin.userAgent !== "old object" && mayRunInlineWork(`),
  // Holds up the question of what the scope means for as long as a test has its lock in Postgres.
  replace(
    "async function isApprovalsScopeBuiltIn(",
    `async function isApprovalsScopeBuiltIn(db, organizationId) {
  await db.execute("select pg_advisory_xact_lock_shared(22)");
  return askWhetherBuiltIn(db, organizationId);
}
async function askWhetherBuiltIn(`,
  ),
];

let stack;
beforeAll(async () => {
  stack = await startOwnStack({}, (built) => EDITS.reduce((source, edit) => edit(source), built));
});
afterAll(() => stack.stop());

test("an older Worker cannot exchange an approved token", async () => {
  const { org, agent, approvedToken } = await withServer(stack.server);
  const accomplice = await org.newAgent();
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { mayDelegateTo: [accomplice.agentId] }));
  const token = await approvedToken();
  for (const who of [agent, accomplice])
    expect(await errorOf(stack.server.exchange(who, token))).toBe("invalid_request");
});

test("an older Worker's change to the organization leaves the approval policy in force", async () => {
  const { org, request, decide } = await withServer(stack.server);
  await must(200, org.admin.put("approval-policy", { signInMethods: ["passkey"] }));
  await must(200, stack.server.operator.patch(`organizations/${org.id}`, { name: "Old" }));
  await must(403, decide(await request(), true));
});

test("an older object is not taken to have made a request, or spent a token", async () => {
  const { org, agent, person, approvedToken } = await withServer(stack.server);
  const headers = { Authorization: basic(agent.clientId, agent.clientSecret), "User-Agent": "old object" };
  const post = (path, form) => stack.server.call("POST", path, { form, headers });
  await must(503, post(`/o/${org.id}/backchannel`, { login_hint: person.email, scope: "pay:write" }));
  expect(await must(200, post("token/spend", { token: await approvedToken() }))).toEqual({ active: false });
});

test.for(["registers", "changes"])(
  "the last holder of the older scope cannot make it the built-in one, by giving it up while it %s an agent",
  async (way) => {
    const { server } = stack;
    const { org } = await withServer(server);
    const NAME = "approvals:request";
    const scopes = [...PAY_SCOPES, "agents:read", "agents:write"];
    const [holder, accomplice] = [await org.newAgent(scopes), await org.newAgent(PAY_SCOPES)];
    await server.sql(`
      update agents set scopes = array_remove(scopes, '${NAME}'), has_built_in_approvals_scope = false where organization_id = '${org.id}';
      update agents set scopes = scopes || '{${NAME}}' where agent_id = '${holder.agentId}'`);
    await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
    const session = await server.login(holder);

    const locks = async (granted) =>
      (await server.sql("select from pg_locks where locktype = 'advisory' and objid = 22 and granted = $1", [granted]))
        .length;
    const holding = server.sql(`select pg_advisory_lock(22); do $$ begin
      while exists (select from agents where agent_id = '${holder.agentId}' and '${NAME}' = any (scopes))
      loop perform pg_sleep(0.02); end loop; end $$`);
    await expect.poll(() => locks(true), EVENTUALLY).toBe(1);
    const fields = { scopes: [...PAY_SCOPES, NAME] };
    const giving =
      way === "registers"
        ? session.post("agents", agentFields(fields))
        : session.patch(`agents/${accomplice.agentId}`, fields);
    await expect.poll(() => locks(false), EVENTUALLY).toBe(1);
    await must(200, session.patch(`agents/${holder.agentId}`, { scopes }));
    await holding;
    const { status } = await giving;
    const gainers = "select from agents where organization_id = $1 and has_built_in_approvals_scope";
    expect([status, await server.sql(gainers, [org.id])]).toEqual([401, []]);
  },
);
