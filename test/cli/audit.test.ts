import { createHash } from "node:crypto";
import { decodeJwt } from "jose";
import { canonicalize } from "json-canonicalize";
import { expect, test } from "vitest";
import { eventsWithDetails, plantEvents } from "../audit/log/planted.ts";
import { agentFields, inParallel, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { asAdmin, loginOf, newShell } from "./support.ts";

const OFFLINE = { AGENTIDP_API_URL: "" };

/** What someone who controls the database would do: a chain that is whole again. */
function rechain(events) {
  let previousHash = "0".repeat(64);
  return events.map(({ hash, previousHash: former, ...event }, index) => {
    const content = { ...event, sequence: index + 1 };
    const link = {
      previousHash,
      hash: createHash("sha256")
        .update(previousHash + canonicalize(content))
        .digest("hex"),
    };
    previousHash = link.hash;
    return { ...content, ...link };
  });
}

test("the offline check catches a log that was changed, cut, or rewritten and chained again", async () => {
  const { org, run, json, read, write } = await asAdmin();
  await inParallel(110, () => server.token(org.adminClient));
  const { sequence } = await json("audit checkpoint saved.json");
  expect((await run("audit checkpoint saved.json")).code, "a checkpoint is not replaced").toBe(5);
  await run("audit export --output log.ndjson");
  const events = read("log.ndjson")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events).toEqual(await org.events());
  expect(rechain(events), "the forger's tool is right").toEqual(events);

  async function verdict(log, flags = "", encode = (text) => text) {
    write("check.ndjson", encode(log.map((event) => `${JSON.stringify(event)}\n`).join("")));
    const { code, stdout } = await run(`audit verify check.ndjson --checkpoint saved.json --json ${flags}`.trim(), {
      env: OFFLINE,
    });
    const { verified, reason, vouchedThrough } = JSON.parse(stdout);
    expect(code).toBe(verified ? 0 : 7);
    return reason ?? vouchedThrough;
  }
  const altered = events.with(20, { ...events[20], actorId: "system" });
  expect(await verdict(events)).toBe(sequence);
  expect(await verdict(events, "", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"))).toBe(
    sequence,
  );
  expect(await verdict(events.slice(10), "--partial")).toBe(sequence);
  expect(await verdict(altered)).toBe("Event 21 was changed");
  expect(await verdict(events.toSpliced(20, 1))).toBe("Event 22 comes after event 20");
  expect(await verdict(rechain(altered))).toContain(`Event ${sequence} is not the one that saved.json vouches for`);
  expect(await verdict(rechain(events.toSpliced(20, 1)))).toContain("the log was rewritten");
  expect(await verdict(rechain(altered).slice(sequence), "--partial")).toContain("the log was rewritten");
  expect(await verdict(rechain(altered).slice(sequence + 1), "--partial")).toContain("says nothing of it");
  expect(await verdict(events.slice(10))).toContain("starts at event 11");
  expect(await verdict(events.slice(0, sequence - 1))).toContain(`ends at event ${sequence - 1}`);
  expect(await verdict([])).toContain("ends at event 0");

  const saved = JSON.parse(read("saved.json"));
  const { hash } = rechain(altered)[sequence - 1];
  write("saved.json", JSON.stringify({ ...saved, hash }));
  expect(await verdict(rechain(altered)), "only the signed hash counts").toContain("the log was rewritten");
  const [header, claims, signature] = saved.checkpoint.split(".");
  const forged = Buffer.from(Buffer.from(claims, "base64url").toString().replace(saved.hash, hash)).toString(
    "base64url",
  );
  write("saved.json", JSON.stringify({ ...saved, checkpoint: [header, forged, signature].join(".") }));
  expect(await run("audit verify check.ndjson --checkpoint saved.json")).toMatchObject({
    code: 7,
    stderr: expect.stringContaining("signature"),
  });
  expect((await run("audit verify log.ndjson")).code, "without a checkpoint").toBe(2);
});

test("an export has the format of its name, and is verified in each", async () => {
  const { org, run, json, read, write } = await asAdmin();
  for (const agent of ["", "=1+1", "007", "'quoted', {\"a\"};"])
    await server.requestToken(org.adminClient, {}, { "User-Agent": agent });
  await json("audit checkpoint saved.json");
  const verify = (file) => run(`audit verify ${file} --checkpoint saved.json`, { env: OFFLINE });
  for (const name of ["log.JSON", "log.jsonl", "log.csv", "log.tsv", "log.xlsx"]) {
    await run(`audit export --output ${name}`);
    expect(await verify(name), name).toMatchObject({ code: 0 });
  }
  expect([read("log.tsv").slice(0, 13), read("log.xlsx").slice(0, 2)]).toEqual(['\uFEFF"sequence"\t"', "PK"]);
  write("pretty", JSON.stringify(JSON.parse(read("log.JSON")), null, 2));
  expect((await verify("pretty")).code).toBe(0);
  write("changed", read("log.csv").replace("'007", "7"));
  expect(await verify("changed")).toMatchObject({ code: 7, stdout: expect.stringContaining("was changed") });
  write("changed", read("log.csv").replace(/(?<=\d)T(?=\d)/, " "));
  expect((await verify("changed")).stdout).toContain("its timestamp is not in the form");
  write("cut", read("log.jsonl").slice(0, -20));
  expect(await verify("cut")).toMatchObject({ code: 7, stdout: expect.stringContaining("is not an event") });

  expect((await run("audit export --format csv --output x.json")).stderr).toContain("gets csv");
  expect(await run("audit export --output x.xls")).toMatchObject({ code: 2 });
});

test("it lists, follows, exports and has the server verify", async () => {
  const { org, run, json, start } = await asAdmin();
  const { output } = start("audit tail --action agent.created --interval 1 --json");
  await expect.poll(() => output.stdout, EVENTUALLY).toContain(org.adminClient.clientId);
  const agent = await org.newAgent();
  await expect.poll(() => output.stdout, EVENTUALLY).toContain(agent.agentId);
  expect(output.stdout.trim().split("\n")).toHaveLength(2);

  await server.requestToken(agent, {}, { "User-Agent": "=cmd|' /c calc'!A1" });
  expect(await json(`audit list --agent ${agent.email} --limit 1`)).toMatchObject([{ action: "token.issued" }]);
  expect((await run("audit export --format csv")).stdout).toContain(`"'=cmd|' /c calc'!A1"`);
  expect((await json("audit verify")).verified).toBe(true);
});

test("it finds what an agent did, what is about it, and a token's events", async () => {
  const { org, run, json, start } = await asAdmin();
  const manager = await org.newAgent(["agents:read", "agents:write"]);
  const session = await server.login(manager);
  const { output } = start(`audit tail --agent ${manager.email} --interval 1`);
  const { agentId } = await must(201, session.post("agents", agentFields()));
  await expect
    .poll(() => output.stdout, EVENTUALLY)
    .toContain(`agent.created  success  ${agentId}  ${manager.agentId}`);

  const actionsOf = async (flags) => (await json(`audit list ${flags}`)).map(({ action }) => action);
  const about = ["token.issued", "credential.generated", "agent.created"];
  expect(await actionsOf(`--agent ${manager.email}`)).toEqual(["agent.created", ...about]);
  expect(await actionsOf(`--subject ${manager.email}`)).toEqual(about);
  expect(await actionsOf(`--actor ${manager.email}`)).toEqual(["agent.created", "token.issued"]);
  expect(await actionsOf(`--agent partner:${agentId}:ada@example.com`)).toEqual([]);
  const { jti } = decodeJwt(session.token);
  expect([JSON.parse((await run(`audit export --jti ${jti}`)).stdout)]).toEqual(await org.events({ jti }));
  expect(await run("audit list --actor nobody")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("operator"),
  });
});

test("it puts refusals, warnings and changes in words, and marks who is unproven", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization();
  const [{ agentId }, { agentId: helperId }] = [await org.newAgent(), await org.newAgent()];
  await plantEvents(stack, org, eventsWithDetails(agentId, helperId));
  const { run, json, start } = newShell({ ...loginOf(org.adminClient), AGENTIDP_API_URL: stack.server.url });

  const [agent, helper] = [agentId, helperId].map((id) => `…${id.slice(-8)}`);
  const { stdout: table } = await run(`audit list --agent ${agentId}`);
  const { output } = start(`audit tail --agent ${agentId}`);
  await expect.poll(() => output.stdout, EVENTUALLY).toContain("webhook.updated");
  expect(table).not.toContain("52 times");
  expect(table).toMatch(/ACTOR ID +DETAILS +CHAIN/);
  for (const text of [
    `insufficient_scope, PATCH /api/v1/agents/{id}, on ${helper}`,
    `caller: ${agent} > unproven:${helper}`,
    `maxCallsPerDay: 400 of 500, most by ${agent}`,
    `unproven:${helperId}  owner: "ops" → "risk"`,
    "37 times, wrong_secret",
  ]) {
    expect(table).toContain(text);
    expect(output.stdout).toContain(text);
  }
  expect(await json(`audit list --agent ${agentId}`)).toEqual((await org.events({ involving: agentId })).reverse());
});
