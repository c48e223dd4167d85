// Each README in examples/ is followed twice, in a copy of its folder, and must print what it shows.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { UnauthorizedError } from "@modelcontextprotocol/client";
import { expect, test } from "vitest";
import { openBrowser } from "../browser/support.ts";
import { folderFor, start } from "../support/guides.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { logIn, newProvider } from "./mcp-client.ts";
import { variablesFor } from "./python/support.ts";
import { allowIn, freePort, startCallback } from "./support.ts";
import { installFastMcp } from "./tools.ts";

const SLOW = { timeout: 300_000 };
const GENERATED = /\/(?:node_modules|\.venv|\.env|\.logins|\.platform)$/;
/** The packages are this suite's own, so that nothing is fetched. */
const INSTALLS = /^(?:npm|pip) install /m;
const [PAUSE, PLACEHOLDER] = ["-- end of block --", /<([^<>]+)>/g];

/** Each block of commands, with the output that the page shows after it. */
function stepsOf(page) {
  const blocks = [...readFileSync(page, "utf8").matchAll(/```(sh|text)\n(.*?)```/gs)];
  return blocks.flatMap(([, kind, commands], index) => {
    const [, nextKind, shown] = blocks[index + 1] ?? [];
    return kind === "sh" && !INSTALLS.test(commands) ? [{ commands, shown: nextKind === "text" ? shown : "" }] : [];
  });
}

/** A `<name>` in what is shown stands for any text, which must be the same wherever that name comes again. */
function expectAsShown(printed, shown, values) {
  const parts = shown.split(PLACEHOLDER);
  const pattern = new RegExp(`^${parts.map((part, index) => (index % 2 ? "(.+)" : RegExp.escape(part))).join("")}$`);
  expect(printed).toMatch(pattern);
  for (const [index, value] of pattern.exec(printed).slice(1).entries())
    expect(value).toBe((values[parts[2 * index + 1]] ??= value));
}

/** One shell runs all the commands. `after` is what the reader does between two blocks. */
async function followTwice(name, org, env, after = () => {}) {
  const page = `examples/${name}/README.md`;
  const CHECKOUT = folderFor(page, org);
  const folder = path.join(CHECKOUT, "copy");
  cpSync(path.dirname(page), folder, { recursive: true, filter: (file) => !GENERATED.test(file) });
  symlinkSync(path.resolve("node_modules"), path.join(folder, "node_modules"));
  const steps = stepsOf(page);
  expect(steps.length).toBeGreaterThan(3);
  const go = path.join(CHECKOUT, "go");
  const script = [...steps, ...steps].map(
    ({ commands }, index) => `${commands}echo "${PAUSE}"; until [ -e "${go}${index}" ]; do sleep 0.05; done`,
  );
  const variables = { CHECKOUT, HOME: CHECKOUT, npm_config_update_notifier: "false", ...env };
  const shell = start(folder, "sh", ["-eu", "-c", script.join("\n")], variables);
  const lines = createInterface(shell.stdout)[Symbol.asyncIterator]();

  let done = 0;
  for (const values of [{}, {}])
    for (const { commands, shown } of steps) {
      let printed = "";
      for (let line = await lines.next(); line.value !== PAUSE; line = await lines.next()) {
        if (line.done) throw new Error(`These commands failed:\n${commands}They printed:\n${printed}`);
        printed += `${line.value}\n`;
      }
      expectAsShown(printed, shown, values);
      await after(commands, values);
      writeFileSync(`${go}${done++}`, "");
    }
}

test("a person logs in to the MCP server from an MCP client, until they are suspended", SLOW, async () => {
  const [org, browser, port] = await Promise.all([server.newOrganization(), openBrowser(server), freePort()]);
  const url = `http://127.0.0.1:${port}/mcp`;
  const table = readFileSync("examples/mcp-server/README.md", "utf8").matchAll(/^\| `\w+_notes?`[^|]*\| `([^`]+)`/gm);
  const shown = [...table].map(([, answer]) => answer);
  const allow = (link) => allowIn(browser, org, link);
  let client;
  let refusals = 0;
  await followTwice("mcp-server", org, { MCP_URL: url }, async (commands, { link }) => {
    if (commands.includes("npm start")) {
      await browser.openLink({ signInUrl: link });
      client = await logIn({ mcp: { url }, allow }, newProvider(await startCallback()));
      const add = () => client.call("add_note", { text: "Hello" });
      const before = await client.call("list_notes");
      await expect(add()).rejects.toThrow(UnauthorizedError);
      await client.consent();
      expect([before, await add(), await client.call("list_notes")]).toEqual(shown);
    } else if (commands.includes("suspend")) {
      const outcome = () => client.call("list_notes").catch((error) => error);
      await expect.poll(outcome, EVENTUALLY).toBeInstanceOf(UnauthorizedError);
      refusals++;
    }
  });
  expect(refusals).toBe(2);
});

test("the Python agent lends a sub-agent its right to read, and takes it back", SLOW, async () => {
  // FastMCP's packages include all that this example needs.
  const [org, tools, port] = await Promise.all([server.newOrganization(), installFastMcp(), freePort()]);
  const PATH = [path.dirname(tools.python), process.env.PATH].join(path.delimiter);
  await followTwice("python-delegation", org, { ...variablesFor(tools), PATH, FILES_URL: `http://127.0.0.1:${port}` });
  expect(await org.events({ action: "delegation.created" })).toHaveLength(2);
});

test("the workload logs in with no secret, and only under its own service account", SLOW, async () => {
  const org = await server.newOrganization();
  await followTwice("workload-login", org, {});
  expect(await org.events({ action: "auth.failed" })).toHaveLength(2);
});
