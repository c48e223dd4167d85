import { expect, test } from "vitest";
import { server } from "../support/shared.ts";
import { asAdmin } from "./support.ts";

test("--field prints a line for each record, and no value can add a line or a column", async () => {
  const { org, run } = await asAdmin();
  const metadata = { text: "a\tb\nc" };
  const { agentId } = await org.newAgent([], { owner: "lab", metadata });
  const { stdout } = await run("agents list --owner lab --field agentId,metadata");
  expect(stdout).toBe(`${agentId}\t${JSON.stringify(metadata)}\n`);
  expect(await run("agents list --owner nobody --field agentId")).toMatchObject({ code: 0, stdout: "" });
});

test("a misspelt --field fails, and loses no secret", async () => {
  const { org, run } = await asAdmin();
  const { agentId } = await org.newAgent(["agents:read"]);
  const { code, stdout, stderr } = await run(`credentials generate ${agentId} --field secret`);
  expect([code, stderr]).toEqual([2, expect.stringContaining('no field "secret"')]);
  const { clientId, clientSecret } = JSON.parse(stdout);
  expect(stderr).not.toContain(clientSecret);
  expect(await org.isActive(await server.token({ clientId, clientSecret }))).toBe(true);
});
