import { expect, test } from "vitest";
import { agentFields, must } from "../support/client.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { asAdmin } from "./support.ts";

async function answer({ child, output, done }, reply) {
  await expect.poll(() => output.stdout, EVENTUALLY).toContain("Go on?");
  child.stdin.write(`${reply}\n`);
  return done;
}

test("on a terminal, every way of stopping the last admin asks first", async () => {
  const { org, json, write, onTerminal } = await asAdmin();
  const { agentId, email } = await json(`agents get ${org.adminClient.clientId}`);
  await must(201, org.admin.post("agents", agentFields({ scopes: ["org:admin"] })));
  write("status.csv", `email,status\n${email},suspended`);
  write("scopes.csv", `email,scopes\n${email},agents:read`);
  for (const command of [
    `suspend ${email}`,
    `decommission ${agentId}`,
    `update ${agentId} --scopes agents:read`,
    "import status.csv --update",
    "import scopes.csv --update",
  ]) {
    const { code, stdout } = await answer(onTerminal(`agents ${command}`), "n");
    expect([code, stdout], command).toEqual([8, expect.stringMatching(/new-admin.*is the organization's last admin/s)]);
  }
  expect((await onTerminal(`agents suspend ${agentId} ${email}`).done).stdout).toContain("stays active");
  expect(await json(`agents get ${agentId}`)).toMatchObject({
    status: "active",
    scopes: expect.arrayContaining(["org:admin"]),
  });

  await org.newAgent(["org:admin"]);
  expect(await onTerminal(`agents suspend ${agentId}`).done, "another can log in").toMatchObject({ code: 0 });
});

test.for([
  ["suspend", "people list"],
  ["decommission --yes", "agents list"],
  ["update --scopes agents:read", "people list"],
])("a script that runs %s is warned, and its next error names ways back in that work", async ([stop, next]) => {
  const { org, run, json } = await asAdmin();
  const stopped = await run(`agents ${stop} ${org.adminClient.clientId}`);
  expect(stopped).toMatchObject({ code: 0, stderr: expect.stringContaining("last admin") });
  expect(await run(next)).toMatchObject({ code: 3, stderr: expect.stringContaining("organizations new-admin") });

  const env = { OPERATOR_TOKEN: server.operatorToken };
  expect((await json("dashboard", { env })).signInUrl).toContain(org.id);
  const admin = await server.login(await json("organizations new-admin", { env }));
  await must(200, admin.get(`agents/${org.adminClient.clientId}`));
});
