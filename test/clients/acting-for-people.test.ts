// The guide's own commands and programs, with the MCP TypeScript SDK as the client and Chromium as the person.
import { readFileSync } from "node:fs";
import path from "node:path";
import { UnauthorizedError } from "@modelcontextprotocol/client";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { openBrowser } from "../browser/support.ts";
import { failureOf } from "../sdk/support.ts";
import { CIBA } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { folderFor, runScript } from "../support/guides.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { logIn, newProvider } from "./mcp-client.ts";
import { allowIn, freePort, startCallback } from "./support.ts";

const GUIDE = "docs/guides/acting-for-people.md";
const guide = readFileSync(GUIDE, "utf8");
const [register, start, auditAndSuspend, stop] = [...guide.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
/** What the guide's table says that each call answers. */
const SHOWN = [...guide.matchAll(/^\| `(?:balance|pay|calendar)`[^|]*\|[^|]*\| `([^`]+)` +\|$/gm)]
  .map(([, answer]) => answer)
  .filter((answer) => !answer.startsWith("acting."));
const PAYMENT = { amount: "120.00", to: "Bob" };
const SLOW = { timeout: 300_000 };

async function newShell(org) {
  const [mcp, payments, calendar] = (await Promise.all([0, 0, 0].map(freePort))).map((p) => `http://127.0.0.1:${p}`);
  const env = { MCP_URL: `${mcp}/mcp`, PAYMENTS_URL: payments, CALENDAR_URL: calendar };
  const folder = folderFor(GUIDE, org);
  return { ...env, folder, run: (commands, more) => runScript(folder, commands, { ...env, ...more }) };
}

test("a server acts for a person in three ways, all in their audit log, until they are suspended", SLOW, async () => {
  const org = await server.newOrganization();
  const chat = await subscribe(org, ["approval.requested"]);
  const { MCP_URL, PAYMENTS_URL, CALENDAR_URL, folder, run } = await newShell(org);
  const output = await run([register, start, 'echo "$EMAIL $ASSISTANT_ID $ASSISTANT_SECRET"']);
  const [signInUrl, EMAIL, clientId, clientSecret] = output.trim().split(/\s+/);

  // The person logs in from an MCP client.
  const browser = await openBrowser(server);
  const { page, press, see } = browser;
  await browser.openLink({ signInUrl });
  const authProvider = newProvider(await startCallback());
  const allow = (link) => allowIn(browser, org, link, () => see("Payments"));
  const { call } = await logIn({ mcp: { url: MCP_URL }, allow }, authProvider);
  const personsToken = authProvider.tokens().access_token;
  const party = decodeJwt(personsToken).sub;

  /** Opens the link that the next webhook brings, for a request that `ask` makes. */
  async function openRequest(ask) {
    const seen = chat.requests.length;
    const outcome = ask();
    outcome.catch(() => {});
    await expect.poll(() => chat.requests.length, EVENTUALLY).toBeGreaterThan(seen);
    const { url, email } = chat.requests[seen].message.data.metadata;
    expect(email).toBe(EMAIL);
    await page.goto(url);
    return { outcome };
  }
  async function approve(ask, amount) {
    const { outcome } = await openRequest(ask);
    await see(amount);
    await press("Approve");
    return outcome;
  }

  // The guide's table, row by row.
  const answers = [await call("balance"), await approve(() => call("pay", PAYMENT), "120.00"), await call("balance")];
  const invitation = await call("calendar");
  const link = invitation.split(" ").at(-1);
  browser.allowOrigin(CALENDAR_URL);
  await page.goto(link);
  await press("Connect");
  await browser.heading("Your account is connected");
  expect([...answers, invitation.replace(link, "<link>"), await call("calendar")]).toEqual(SHOWN);
  const denied = await openRequest(() => call("pay", PAYMENT));
  await press("Deny");
  expect(await denied.outcome).toMatch(/denied/);

  // As the server's agent, without its tools: the payments API takes nothing but the payment that was approved.
  const assistant = new AgentIdPClient({ baseUrl: org.issuer, clientId, clientSecret });
  const payments = (token, route, body) =>
    assistant.fetch(PAYMENTS_URL, { token })(route, body && { method: "POST", body: JSON.stringify(body) });
  const statusOf = async (...request) => (await payments(...request)).status;
  const callOnward = () => assistant.acting.callOnward(personsToken, { resource: PAYMENTS_URL });
  const useAccount = () => assistant.acting.connectedAccount(personsToken, CALENDAR_URL);
  const ask = (amount) => () =>
    assistant.acting.askApproval(EMAIL, { details: [{ type: "payment", amount, to: "Bob" }] });
  const onward = await callOnward();
  expect(decodeJwt(onward.access_token)).toMatchObject({ sub: party, act: { sub: clientId }, aud: PAYMENTS_URL });
  expect(await statusOf({ access_token: personsToken, token_type: "Bearer" }, "/balance")).toBe(401);
  expect(await statusOf(onward, "/payments", PAYMENT)).toBe(403);
  const small = await approve(ask("1.00"), "1.00");
  expect(await statusOf(small, "/payments", PAYMENT)).toBe(403);
  expect(await statusOf(small, "/payments", { ...PAYMENT, amount: "1.00" })).toBe(401);
  expect(await call("calendar")).toBe(SHOWN.at(-1));
  const unspent = await approve(ask("2.00"), "2.00");
  expect(await (await payments(unspent, "/balance")).text()).toBe("380.00");

  // Each approval outlasts the calendar's token, and the second refresh works only with the rotated refresh token.
  expect(await call("calendar")).toBe(SHOWN.at(-1));
  const refreshes = () => readFileSync(path.join(folder, "calendar.log"), "utf8").split("by refresh_token").length - 1;
  expect(refreshes()).toBeGreaterThanOrEqual(2);

  const waiting = await openRequest(ask("3.00"));
  await see("3.00");
  await page.goto("about:blank");

  const events = await org.events({ involving: party });
  const withAction = (wanted) => events.filter(({ action }) => action === wanted);
  expect(withAction("grant.created")).toMatchObject([{ metadata: { onward: [{ resource: PAYMENTS_URL }] } }]);
  const { jti } = decodeJwt(personsToken);
  const calledOnward = withAction("delegation.created").filter(({ metadata }) => metadata.parentJti === jti);
  expect(calledOnward.map(({ metadata }) => metadata.chain)).toEqual(Array(3).fill([party, clientId]));
  const issued = withAction("token.issued").map(({ metadata }) => metadata.jti);
  for (const token of [personsToken, onward.access_token, small.access_token])
    expect(issued).toContain(decodeJwt(token).jti);
  expect(withAction("approval.requested")).toHaveLength(5);
  expect(withAction("approval.denied")).toHaveLength(1);
  expect(withAction("approval.approved").map(({ actorId }) => actorId)).toEqual([party, party, party]);
  expect(JSON.stringify(withAction("approval.approved"))).toContain('"amount":"120.00"');
  expect(withAction("token.revoked").map(({ metadata }) => metadata.reason)).toEqual(["spent", "spent"]);
  expect(withAction("account.connected")).toHaveLength(1);
  expect(withAction("account.used").map(({ agentId }) => agentId)).toEqual([clientId, clientId, clientId]);

  const listed = await run(["set -a; . .data/admin.env; set +a", auditAndSuspend], { EMAIL });
  for (const [, action] of guide.matchAll(/`((?:grant|delegation|token|approval|account)\.\w+)`/g))
    expect(listed).toContain(action);

  // The servers hear of it by the feed. AgentIdP itself refuses at once.
  expect((await failureOf(callOnward())).code).toBe("invalid_request");
  expect((await failureOf(useAccount())).code).toBe("invalid_request");
  expect(await statusOf(unspent, "/payments", { ...PAYMENT, amount: "2.00" })).toBe(401);
  await expect.poll(() => statusOf(onward, "/balance"), EVENTUALLY).toBe(401);
  expect((await failureOf(waiting.outcome)).code).toBe("access_denied");
  const headers = { Authorization: `Bearer ${personsToken}` };
  await expect.poll(async () => (await fetch(MCP_URL, { headers })).status, EVENTUALLY).toBe(401);
  for (const tool of ["balance", "pay", "calendar"])
    await expect(call(tool, PAYMENT), tool).rejects.toThrow(UnauthorizedError);
  expect(authProvider.tokens(), "the client could not refresh").toBeUndefined();

  // A new request looks like any other, so that an agent cannot learn who is suspended, and reaches nobody.
  const { auth_req_id } = await must(
    200,
    server.call("POST", `/o/${org.id}/backchannel`, {
      form: {
        ...{ client_id: clientId, client_secret: clientSecret, login_hint: EMAIL },
        authorization_details: JSON.stringify([{ type: "payment", ...PAYMENT }]),
      },
    }),
  );
  const poll = server.requestToken({ clientId, clientSecret, issuer: org.issuer }, { grant_type: CIBA, auth_req_id });
  expect((await must(400, poll)).error).toBe("authorization_pending");
  expect(await org.events({ action: "approval.requested" })).toHaveLength(5);
});

test("the guide's commands run twice", SLOW, async () => {
  const org = await server.newOrganization();
  const { MCP_URL, run } = await newShell(org);
  const challenge = 'curl -si "$MCP_URL" | grep -io \'Bearer scope="[^"]*"\'';
  const once = [register, start, auditAndSuspend, challenge, 'echo "$ASSISTANT_ID"', stop, "wait"];
  const again = await run([...once, ...once]);
  const [scope, agentId] = again.trim().split("\n").slice(-2);
  expect(scope).toBe('Bearer scope="assistant:use"');
  const read = async (list) => (await must(200, org.admin.get(list))).data;
  expect((await read("resources")).find(({ identifier }) => identifier === MCP_URL).agentId).toBe(agentId);
  expect(await read("providers")).toMatchObject([{ agentIds: [agentId] }]);
});
