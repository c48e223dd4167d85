import path from "node:path";
import { strToU8, unzipSync, zipSync } from "fflate";
import { writeXlsx } from "hucre/xlsx";
import { expect, test } from "vitest";
import { guard, unguard } from "../../cli/files/cells.ts";
import { FileCheck } from "../../cli/import/check.ts";
import { Notes } from "../../cli/import/notes.ts";
import { readFileRows } from "../../cli/import/table.ts";
import { newShell } from "./support.ts";

async function read(content, options = {}) {
  const { home, write } = newShell();
  write("file", content);
  const notes = new Notes();
  const rows = await readFileRows(path.join(home, "file"), options, notes);
  const { candidates, problems } = new FileCheck(rows, false, notes);
  const agents = candidates.map(({ agent, status }) => ({ ...agent, status }));
  return { agents, problems: [...problems].join("\n"), notes: notes.lines().join("\n") };
}

const oneCell = (column, text) => read(`email,${column}\na@example.com,"${text.replaceAll('"', '""')}"\n`);

test.for([
  ["deploymentEnv", "PRD", "production"],
  ["deploymentEnv", "stage", "staging"],
  ["version", "V3", "3.0.0"],
  ["version", "1.10", "1.10.0"],
  ["version", "2,5", "2.5.0"],
  ["version", "v1.2-rc.1", "1.2.0-rc.1"],
  ["agentType", "Research assistant", "custom"],
  ["agentType", "summariser", "summarizer"],
  ["status", "Disabled", "suspended"],
  ["capabilities", "read mail; send mail", ["read-mail", "send-mail"]],
  ["capabilities", "['read mail', 'plan']", ["read-mail", "plan"]],
  ["capabilities", "read plan", ["read", "plan"]],
  ["scopes", "N/A", []],
  ["acceptsDelegationFrom", "none", []],
  ["acceptsDelegationFrom", "NULL", null],
  ["name", "NULL", "NULL"],
])("%s: it says what it takes %s for", async ([column, text, meant]) => {
  const { agents, notes } = await oneCell(column, text);
  expect(agents[0][column]).toEqual(meant);
  expect(notes).toMatch(/^(Took|Kept) .*\(row 2\)$/);
  expect(notes).toContain(JSON.stringify(meant));
});

test.for([
  ["deploymentEnv", "qa", "must be one of"],
  ["status", "deleted", "must be one of"],
  ["version", "01.02.2003", "looks like a date"],
  ["owner", "1.23457E+11", "has lost"],
  ["name", "#REF!", "has lost"],
  ["limits", "{maxCallsPerDay: 1}", "is not JSON"],
  ["name", "Ann\nb@example.com,Bo", "Is a quote missing?"],
  ["staus", "suspended", "Rename it to status"],
])("%s: it does not guess at %s", async ([column, text, message]) => {
  expect((await oneCell(column, text)).problems).toContain(message);
});

test("the rest of a file shows what a space means, and a URL keeps its comma", async () => {
  const { agents } = await read(
    'email,capabilities,redirectUris\na@example.com,"read mail, plan","https://a.example/?x=1,2, https://b.example/"\nb@example.com,read mail,',
  );
  expect(agents).toMatchObject([
    { redirectUris: ["https://a.example/?x=1,2", "https://b.example/"] },
    { capabilities: ["read-mail"] },
  ]);
});

test("JSON's numbers are read as they were written, and a key cannot be there twice", async () => {
  const { agents } = await read('{"email": "a@example.com", "version": 1.10, "owner": 7, "metadata": {"n": 1.10}}');
  expect(agents).toMatchObject([{ version: "1.10.0", owner: "7", metadata: { n: 1.1 } }]);
  await expect(read('{"status": "suspended", "status": "active"}')).rejects.toThrow('"status" twice');
});

test("a limit may be written as text", async () => {
  expect((await oneCell("limits", '{"maxCallsPerDay": "5"}')).agents[0].limits).toEqual({ maxCallsPerDay: 5 });
});

test("a later export's columns are passed over with a word", async () => {
  const { problems, notes } = await read("email,agentId,lastActiveAt,riskScore\na@example.com,1,2030-01-01,7");
  expect(problems).toBe("");
  expect(notes).toMatch(/column D \(riskScore\).*the server sets: lastActiveAt/s);
});

test("what a spreadsheet would convert is guarded, and nothing else", () => {
  const converted = ["007", "1.10", "1.2.3", "3/4", "Mar 5", "12:30", "5%", "1e5", "TRUE", "123456789012", "$5"];
  expect(converted.map(guard)).toEqual(converted.map((text) => `'${text}`));
  expect(converted.map(guard).map(unguard)).toEqual(converted);
  const kept = ["42", "1.0.0", "0.2.3", "127.0.0.1", "2030-01-31T12:00:00.000Z", "team 7"];
  expect(kept.map(guard)).toEqual(kept);
});

const HEADER = ["Email", "Owner", "Version", "Env"];
const workbook = (...sheets) => writeXlsx({ sheets: sheets.map((sheet, index) => ({ name: `S${index}`, ...sheet })) });
const formatted = (value, numFmt) => ({ value, style: { numFmt } });

test("a workbook is read as it is shown", async () => {
  const rows = [["Agents"], HEADER, ["a@example.com", 0, 0, "prod"], ["b@example.com", 42, 1.1]];
  const cells = new Map([
    ["2,1", formatted(123, "00000")],
    ["2,2", formatted(1.1, "0.00")],
  ]);
  const merges = [{ startRow: 2, endRow: 3, startCol: 3, endCol: 3 }];
  const { agents, notes } = await read(await workbook({ rows: [["Read me"]] }, { rows, cells, merges }));
  expect(agents).toMatchObject([
    { owner: "00123", version: "1.10.0", deploymentEnv: "production" },
    { owner: "42", version: "1.1.0", deploymentEnv: "production" },
  ]);
  expect(notes).toMatch(/passed over "S0".*1.10 would look the same \(row 4\)/s);
});

test("a workbook's dates, errors, open formulas and second list are named", async () => {
  const rows = [HEADER, ["a@example.com", "#N/A", new Date(0), null]];
  const cells = new Map([["1,3", { formula: "A1" }]]);
  const { problems } = await read(await workbook({ rows, cells }));
  expect(problems).toMatch(/column B.*has lost.*column C.*is a date.*column D.*formula without a result/s);

  const two = await workbook({ rows }, { rows: [HEADER, ["b@example.com", "ops"]] });
  await expect(read(two)).rejects.toThrow("Name one with --sheet");
  expect((await read(two, { sheet: "s1" })).agents).toMatchObject([{ email: "b@example.com" }]);
  await expect(read(two.subarray(0, 900))).rejects.toThrow("not a workbook that can be read");
});

test("a small workbook cannot claim much memory", async () => {
  const parts = unzipSync(await workbook({ rows: [HEADER] }));
  const withSheet = (xml) => Buffer.from(zipSync({ ...parts, "xl/worksheets/sheet1.xml": strToU8(xml) }));
  const far = withSheet('<worksheet><sheetData><row><c r="XFD9999"><v>1</v></c></row></sheetData></worksheet>');
  await expect(read(far)).rejects.toThrow("spans over 5000000 cells");
  // The last part then declares a size that its 200 KB could unpack to.
  const bomb = Buffer.from(zipSync({ ...parts, "xl/more.xml": [new Uint8Array(200_000), { level: 0 }] }));
  bomb.writeUInt32LE(2 ** 27, bomb.lastIndexOf("PK\x01\x02") + 24);
  await expect(read(bomb)).rejects.toThrow("unpacks to over 128 MiB");
});
