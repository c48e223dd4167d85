import { execFileSync } from "node:child_process";
import { chmodSync, statSync, symlinkSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { exportRows } from "../../cli/files/export.ts";
import { decodeText } from "../../cli/files/text.ts";
import { FileCheck } from "../../cli/import/check.ts";
import { Notes } from "../../cli/import/notes.ts";
import { readFileRows, readRows } from "../../cli/import/table.ts";
import { agentFields, must } from "../support/client.ts";
import { answering, startProxy } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { asAdmin, newShell } from "./support.ts";

const HEADER = "email,agentType,version,owner,deploymentEnv,capabilities,name";
const CSV = `${HEADER}
a@example.com,screener,1.0.0,Zoë’s team,production,cv:read cv:rank,"Smith, ""Jo"""
b@example.com,router,2.1.0,ops,staging,,
`;
const AGENTS = [
  {
    email: "a@example.com",
    agentType: "screener",
    version: "1.0.0",
    owner: "Zoë’s team",
    deploymentEnv: "production",
    capabilities: ["cv:read", "cv:rank"],
    name: 'Smith, "Jo"',
  },
  {
    email: "b@example.com",
    agentType: "router",
    version: "2.1.0",
    owner: "ops",
    deploymentEnv: "staging",
    capabilities: [],
  },
];
const delimited = (delimiter) => CSV.replace(/,(?! )/g, delimiter);
const utf16 = (text) => Buffer.from(text, "utf16le");
const WINDOWS_1252 = Buffer.from(CSV.replace("’", "\x92"), "latin1");

function read(content, encoding) {
  const { candidates, problems } = new FileCheck(readRows(decodeText(Buffer.from(content), "f", encoding), "f"), false);
  return problems.size > 0 ? [...problems] : candidates.map(({ agent }) => agent);
}

test.for(
  Object.entries({
    plain: CSV,
    "a byte-order mark": `\uFEFF${CSV}`,
    "UTF-16 with tabs": utf16(`\uFEFF${delimited("\t")}`),
    "UTF-16, big-endian": utf16(`\uFEFF${CSV}`).swap16(),
    "UTF-16 without a mark": utf16(CSV),
    "semicolons and Excel's hint": `sep=;\r\n${delimited(";").replaceAll("\n", "\r\n")}`,
    "old Mac line ends": CSV.replaceAll("\n", "\r"),
    "headers as people write them": CSV.replace(
      HEADER,
      " E-Mail ,Agent Type,VERSION,Owner*,deployment_env,Capabilities,Name",
    ),
    "a title and blank rows": `Our agents; by email,,\n\n${CSV.replaceAll("\n", "\n,,,,,,\n\n")}`,
    "spaces, capitals and empty columns": CSV.replace(/,(?! )/g, " , ")
      .replace("router", "Router")
      .replaceAll("\n", ",,\n"),
    "the header twice": CSV.replace("\nb@", `\n${HEADER}\nb@`),
    "lines that a spreadsheet kept in its first column": CSV.replace(
      /.+/g,
      (line) => `"${line.replaceAll('"', '""')}"`,
    ),
    "row numbers and a comment": `,${CSV.replace("\na@", "\n0,a@").replace("\nb@", "\n# Retired soon\n1,b@")}`,
    "objects that follow each other": AGENTS.map((agent) => JSON.stringify(agent, null, 2)).join("\n"),
    "a block of Markdown": `\`\`\`csv\n${CSV}\`\`\`\n`,
    JSON: `\uFEFF${JSON.stringify(AGENTS, null, 2)}`,
    "a page of the API": utf16(
      `\uFEFF${JSON.stringify({ data: AGENTS.map((agent) => ({ ...agent, agentId: "x", scopes: null })) })}`,
    ),
    "JSON lines": AGENTS.map((agent) => `${JSON.stringify(agent)}\r\n`).join(""),
  }),
)("it reads %s", ([, content]) => expect(read(content)).toEqual(AGENTS));

test("what it cannot be sure of, it names", () => {
  expect(() => read(WINDOWS_1252)).toThrow(/line 2.*--encoding/);
  expect(read(WINDOWS_1252, "windows-1252")).toEqual(AGENTS);
  expect(() => read("PK\x03\x04")).toThrow("workbook");
  expect(() => read("\n")).toThrow("is empty");
  expect(() => read("// Ours\n[{}]")).toThrow("starts with a comment");
  expect(() => read("[{},]")).toThrow("a comma before a closing bracket");
  expect(() => read("email,owner,status,organizationId\na@example.com,op")).toThrow("cut off");
  expect(() => read("a,b\n1,2")).toThrow("no header row");
  expect(() => read(`${CSV}"c@example.com,router`)).toThrow("row 4: a quote is never closed");
  expect(() => read('[\n{"email": 1,}]')).toThrow("line 2");
  expect(
    read(`Title\n\n${HEADER},Notes\n${CSV.split("\n")[1]}\nA@example.com,1.0,latest,,staging,ok b/d,x\0y,,extra`),
  ).toEqual([
    "column H (Notes): is not a field of an agent. Rename it, or add --ignore-unknown",
    "row 5, column I: has a value but no heading. Is a quote missing?",
    expect.stringMatching(/^row 5, column B \(agentType\): "1.0" must be one of: screener/),
    'row 5, column C (version): "latest" must be a semantic version, like 1.2.0',
    'row 5, column F (capabilities): "b/d" must be a word, or word:word',
    "row 5, column G (name): has a NUL or an unpaired surrogate",
    'row 5, column A (email): "A@example.com" is also in row 4',
  ]);
});

test("any text comes back from an export, and no cell of one starts a formula", async () => {
  const { home, read: saved } = newShell();
  const character = fc.constantFrom(..."=+-@＝'\",;|\t\n a1é0./", "_x000D_", "#N/A", "TRUE");
  const names = await fc.sample(fc.string({ unit: character, minLength: 1, maxLength: 6 }), { seed: 8, numRuns: 500 });
  const agents = names
    .filter((name) => name === name.trim())
    .map((name, index) => ({ ...AGENTS[0], email: `${index}@example.com`, name }));
  for (const format of ["csv", "tsv", "xlsx", "json", "ndjson"]) {
    const output = `${home}/out.${format}`;
    await exportRows(agents, Object.keys(AGENTS[0]), { format, output });
    const { candidates } = new FileCheck(await readFileRows(output, {}, new Notes()), false);
    expect(
      candidates.map(({ agent }) => agent),
      format,
    ).toEqual(agents);
  }
  expect(
    parse(saved("out.csv"), { bom: true })
      .flat()
      .filter((cell) => /^[=+\-@＝]/.test(cell)),
  ).toEqual([]);
});

test("an export keeps a private file private, and writes through a link or a pipe", async () => {
  const { home, read: saved, write } = newShell();
  const exportTo = (name) => exportRows([{ a: 1 }], ["a"], { format: "ndjson", output: `${home}/${name}` });
  write("private", "earlier");
  chmodSync(`${home}/private`, 0o600);
  symlinkSync("private", `${home}/link`);
  await exportTo("link");
  expect([saved("private"), statSync(`${home}/private`).mode & 0o777]).toEqual(['{"a":1}\n', 0o600]);

  execFileSync("mkfifo", [`${home}/pipe`]);
  const [received] = await Promise.all([readFile(`${home}/pipe`, "utf8"), exportTo("pipe")]);
  expect([received, statSync(`${home}/pipe`).isFIFO()]).toEqual(['{"a":1}\n', true]);
});

test("it checks the whole file first, has a dry run, and is safe to run twice", async () => {
  const { org, run, json, write } = await asAdmin({ limits: { maxAgents: 3 } });
  const results = async (flags = "") =>
    (await json(`agents import in.csv ${flags}`.trim())).map(({ result }) => result);
  const count = async () => (await must(200, org.admin.get("agents"))).total;

  write("in.csv", `${CSV.replace("name", "name,scopes")}c@example.com,router,1.0.0,ops,staging,,,files:read\n`);
  const refused = await run("agents import in.csv");
  expect(refused.code).toBe(2);
  expect(refused.stderr).toContain('row 4, column H (scopes): "files:read" is neither built in');
  expect(refused.stderr).toContain("1 agents of 3 allowed, and the file adds 3");
  write("in.csv", CSV);
  expect([await results("--dry-run"), await count()]).toEqual([["would create", "would create"], 1]);

  const proxy = await startProxy(server.url);
  proxy.fault = (exchange) => proxy.count("POST agents") === 2 && (answering(502, "")(exchange), true);
  const cutOff = await run("agents import in.csv", { env: { AGENTIDP_API_URL: proxy.url } });
  expect(cutOff).toMatchObject({
    code: 6,
    stdout: expect.stringContaining("created"),
    stderr: expect.stringContaining("Stopped at row 3"),
  });
  expect([await results(), await results(), await count()]).toEqual([
    ["unchanged", "created"],
    ["unchanged", "unchanged"],
    3,
  ]);

  write("in.csv", CSV.replace("2.1.0", "2.2.0"));
  expect([await results(), await results("--update")]).toEqual([
    ["unchanged", "differs"],
    ["unchanged", "updated"],
  ]);
  expect((await json("agents get b@example.com")).version).toBe("2.2.0");
});

test.for(["csv", "json"])("an export as %s is imported into another organization unchanged", async (format) => {
  const [from, to] = await Promise.all([asAdmin(), asAdmin()]);
  const fields = agentFields({
    name: "=1+1",
    description: "Two\nlines",
    metadata: { a: [1] },
    isPublic: true,
    scopes: ["audit:read", "tokens:read"],
  });
  await must(201, from.org.admin.post("agents", fields));
  const { stdout } = await from.run(`agents export --format ${format}`);
  await to.json("agents import -", { input: stdout });
  expect(await to.json(`agents get ${fields.email}`)).toMatchObject(fields);
});

test("an update changes only what the file gives, and an export differs in nothing", async () => {
  const { org, run, json, write } = await asAdmin();
  const fields = agentFields({ scopes: [], description: " Two\r\nlines\n" });
  await must(201, org.admin.post("agents", fields));
  const { stdout: input } = await run("agents export");
  expect(read(input)[0].scopes, "no scope does not become the default").toEqual([]);
  expect(await json("agents import -", { input })).toMatchObject([{ differences: [] }, { differences: [] }]);

  write("in.csv", `email,type,version,owner,env\n${fields.email},screener,2.0.0,${fields.owner},production\n`);
  const [{ agentId, differences }] = await json("agents import in.csv --update");
  expect(differences).toEqual(["version"]);
  expect(await must(200, org.admin.get(`agents/${agentId}`))).toMatchObject({ ...fields, version: "2.0.0" });
});
