import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { signInThrough, startCompanyProvider } from "../support/company-provider.ts";
import { Visitor } from "../support/people.ts";
import { asAdmin } from "./support.ts";

const setUp = ({ issuer, client }) => `sso set --issuer ${issuer} --client-id ${client.clientId}`;

test("the secret comes from stdin, a variable or a prompt, and is never shown", async () => {
  const { org, run, onTerminal } = await asAdmin();
  await using provider = await startCompanyProvider();
  const { clientSecret } = provider.client;
  expect((await run("sso get")).code).toBe(4);
  expect((await run("sso set --required")).stderr).toContain("needs both --issuer and --client-id");
  expect((await run(setUp(provider))).stderr).toContain("The client secret is missing");
  const misplaced = await run(`${setUp(provider)} --client-secret=hunter2`);
  expect([misplaced.code, misplaced.stderr.includes("hunter2")]).toEqual([2, false]);

  const first = await run(setUp(provider), { input: "wrong\n" });
  const { redirectUri } = await provider.connect(org, { clientSecret: undefined, autoJoin: { role: "member" } });
  expect(first.stderr).toContain(`Register this redirect URI at the provider: ${redirectUri}`);
  const signIn = async () => (await signInThrough(provider, new Visitor(org), { sub: "ada" })).status;
  expect(await signIn()).toBe(400);
  const piped = await run("sso set --new-secret", { input: `${clientSecret}\r\n` });
  expect(await signIn()).toBe(200);
  await run("sso set", { env: { AGENTIDP_SSO_CLIENT_SECRET: "wrong" } });
  expect(await signIn()).toBe(400);

  const { child, output, done } = onTerminal("sso set --new-secret");
  await expect.poll(() => output.stdout, { timeout: 20_000 }).toContain("The client secret: ");
  child.stdin.write(`${clientSecret}\r`);
  expect((await done).stdout + piped.stdout + piped.stderr).not.toContain(clientSecret);
  expect(await signIn()).toBe(200);
});

test("what the options leave out stays, unless the issuer is new", async () => {
  const { org, run, json } = await asAdmin();
  await org.newResource();
  await using provider = await startCompanyProvider();
  await using other = await startCompanyProvider();
  await json(`${setUp(provider)} --groups {"security":{"role":"approver"}}`, { input: "secret" });
  expect((await run("sso set --auto-join-scopes files:read")).code).toBe(2);
  expect(await run("sso set --auto-join member")).toMatchObject({ code: 8, stderr: expect.stringContaining("anyone") });
  await json("sso set --auto-join member --auto-join-scopes files:read -y");
  await json("sso set --required");
  const whole = { autoJoin: { role: "member", scopes: ["files:read"] }, groups: { security: { role: "approver" } } };
  expect(await json("sso get")).toMatchObject({ ...whole, groupsClaim: "groups", required: true });
  expect(await json("sso set --no-required")).toMatchObject({ ...whole, required: false });
  expect(await json("sso set --no-auto-join")).toMatchObject({ ...whole, autoJoin: null });

  await json("sso set --auto-join member --required -y");
  expect((await run(setUp(other), { input: "secret" })).code).toBe(8);
  const { issuer, autoJoin, groups, required } = await json(`${setUp(other)} -y`, { input: "secret" });
  expect([issuer, autoJoin, groups, required]).toEqual([other.issuer, null, {}, false]);

  expect((await run("sso delete")).code).toBe(8);
  await json("sso delete -y");
  await must(404, org.admin.get("sso"));
});
