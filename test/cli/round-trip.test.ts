import { readFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { agentFields, must } from "../support/client.ts";
import { answering, startProxy } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { asAdmin, loginOf } from "./support.ts";

const invite = (org) => must(201, org.admin.post("people", { email: "ada@example.com", role: "member" }));

/** With emails for ids, and without what a new registration changes. */
async function fleetOf(org) {
  const { data } = await must(200, org.admin.get("agents"));
  const { data: people } = await must(200, org.admin.get("people"));
  let text = JSON.stringify(data.filter(({ email }) => email.endsWith("@example.com")));
  for (const { agentId, personId, email } of [...data, ...people]) text = text.replaceAll(agentId ?? personId, email);
  const agents = JSON.parse(text).map(({ organizationId, createdAt, updatedAt, ...agent }) => agent);
  return agents.toSorted((a, b) => a.email.localeCompare(b.email));
}

async function fill(org) {
  const { personId: sponsorId } = await invite(org);
  const add = async (name, fields) =>
    (await must(201, org.admin.post("agents", agentFields({ email: `${name}@example.com`, ...fields })))).agentId;
  const open = { isPublic: true, redirectUris: ["https://a.example/cb?x=1,https://b", "http://127.0.0.1/cb"] };
  const a = await add("a", { owner: "00123", name: "1.10", version: "1.2.3", sponsorId, ...open });
  const b = await add("b", { owner: "TRUE", name: "=Zoë", capabilities: ["none"], mayDelegateTo: [a], ...open });
  const c = await add("c", { description: "3/4", metadata: { a: ["x;y"] }, acceptsDelegationFrom: [a, b], scopes: [] });
  await add("d", { limits: { maxCallsPerDay: 0, requestsPerMinute: null }, endpoint: "https://d.example/" });
  await must(200, org.admin.patch(`agents/${a}`, { mayDelegateTo: [b, c], acceptsDelegationFrom: [] }));
  await must(200, org.admin.patch(`agents/${b}`, { status: "suspended" }));
  await must(204, org.admin.delete(`agents/${c}`));
}

/** What a German spreadsheet makes of CSV, saved as Unicode text. */
function resaved(csv) {
  const converted = (cell) => {
    if (/^(true|false)$/i.test(cell)) return /^t/i.test(cell) ? "WAHR" : "FALSCH";
    if (/^[1-9]\d?[./][1-9]\d?(\.\d+)?$/.test(cell)) return "01.02.2003";
    return /^\d+$/.test(cell) ? String(Number(cell)) : cell.replace(/^=.*/, "#NAME?");
  };
  const rows = parse(csv, { bom: true }).map((cells) => cells.map(converted));
  return Buffer.from(`\uFEFF${stringify(rows, { delimiter: ";", record_delimiter: "windows" })}`, "utf16le");
}

test.for(["csv", "json", "xlsx"])("every field arrives in another organization, from a .%s", async (format) => {
  const [from, to] = await Promise.all([asAdmin(), asAdmin()]);
  await fill(from.org);
  await from.run(`agents export --output all.${format}`);
  const bytes = readFileSync(path.join(from.home, `all.${format}`));
  if (format === "csv") expect(String(bytes), "only text is guarded").toContain('"false"');
  to.write("in", format === "csv" ? resaved(bytes) : bytes);

  expect((await to.run("agents import in")).stderr).toContain("there is no active person ada@example.com. Invite");
  expect((await to.run("agents import in --dry-run --skip-missing-sponsors")).stderr).toContain("Left out the sponsor");
  await invite(to.org);
  await to.json("agents import in");
  expect(await fleetOf(to.org)).toEqual(await fleetOf(from.org));
  for (const shell of [from, to]) {
    const again = await shell.json("agents import - --update", { input: bytes });
    expect(new Set(again.map(({ result }) => result))).toEqual(new Set(["unchanged"]));
  }
});

test("a stopped agent cannot be used before it is stopped, even if the import is cut off there", async () => {
  const { org, run, json, write } = await asAdmin({ limits: { maxAgents: 3 } });
  const boss = await org.newAgent(["agents:read", "agents:write", "tokens:delegate"]);
  write("in.csv", "email,owner,status,public\nx@example.com,ops,suspended,yes\n");
  expect((await run("agents import in.csv", { env: loginOf(boss) })).stderr).toContain("(status): needs the scope");

  const proxy = await startProxy(server.url);
  proxy.fault = (exchange) => exchange.line.startsWith("PATCH") && (answering(400, "")(exchange), true);
  const cutOff = await run("agents import in.csv", { env: { AGENTIDP_API_URL: proxy.url } });
  expect(cutOff.stdout + cutOff.stderr).toMatch(/unfinished.*with --update/s);
  const agent = await json("agents get x@example.com");
  expect(agent).toMatchObject({ scopes: [], isPublic: false });
  await must(403, server.delegate(await server.token(boss), agent, "agents:read"));
  await json("agents import in.csv --update");
  expect(await json("agents get x@example.com")).toMatchObject({ status: "suspended", isPublic: true });

  write("in.csv", "email,status\nx@example.com,decommissioned\n");
  expect((await run("agents import in.csv --update")).code, "it cannot be undone").toBe(8);
  await json("agents import in.csv --update --yes");
  const rows = ["y@example.com,ops,active", ...[1, 2].map((name) => `${name}@example.com,ops,decommissioned`)];
  write("in.csv", ["email,owner,status", ...rows].join("\n"));
  expect(await json("agents import in.csv"), "they take no place").toHaveLength(3);
});

test("a new agent gets the defaults, and an update changes the status and applies none", async () => {
  const { run, json } = await asAdmin();
  const importing = (input, flags = "") => run(`agents import - ${flags}`.trim(), { input });
  expect((await importing("email,name\nm@example.com,M")).stderr).toContain("owner: is required for a new agent");
  expect((await importing("email,owner,env\nm@example.com,ops,live")).stderr).toContain('default version "1.0.0"');
  expect((await importing("email,status\nm@example.com,suspended")).stdout).toMatch(/differs .* active +status/);
  for (const status of ["suspended", "active"]) {
    expect((await importing(`email,status\nm@example.com,${status}`, "--update")).stdout).toContain("updated");
    expect(await json("agents get m@example.com")).toMatchObject({ status, deploymentEnv: "production" });
  }
  const { capabilities } = await json(["agents", "update", "m@example.com", "--capabilities", "read mail, plan"]);
  expect(capabilities).toEqual(["read-mail", "plan"]);
});
