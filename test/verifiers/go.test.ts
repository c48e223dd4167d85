// What only the Go verifier has. The other files hold it to the cases that all three share.
import { execFile } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { freePort } from "../../bench/workspace.ts";
import { folderFor, runScript } from "../support/guides.ts";
import { server } from "../support/shared.ts";

const README = "sdk/go/README.md";
const BUILDING = { timeout: 600_000 };

async function run(cwd, command, args, env) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
  return stdout;
}

test("the README's commands run as they are written, and its server refuses a suspended agent", BUILDING, async () => {
  const page = readFileSync(README, "utf8");
  const steps = [...page.matchAll(/(?:as\s`(\S+)`:\n\n```go|```sh)\n(.*?)```/gs)].map(([, file, code]) =>
    file ? `cat > "${file}" <<'END'\n${code}END` : code,
  );
  // Nothing orders the verifier's news before the command's end, so on a busy machine the last call may need repeating.
  const lines = steps.join("\n").trim().split("\n");
  const lastCall = `for try in $(seq 200); do ${lines.pop()} | grep -v Hello && break; sleep 0.05; done`;

  const org = await server.newOrganization();
  const folder = folderFor(README, org);
  symlinkSync(path.resolve("sdk"), path.join(folder, "sdk"));
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("AGENTIDP_"));
  const env = { ...Object.fromEntries(inherited), TMPDIR: folder, ADDRESS: `127.0.0.1:${await freePort()}` };
  const output = await runScript(folder, [...lines, lastCall], env);

  const { data } = (await org.admin.get("agents?owner=files-team")).body;
  const shown = /```text\n(.*?)```/s.exec(page)[1].replace("<the agent's id>", data[0].agentId);
  expect(output).toMatch(/^active: true\nrefused: unauthorized_client\n/);
  expect(output.slice(-shown.length)).toBe(shown);
});

test("a program that only uses the client gets no dependency", async () => {
  expect(await run("sdk/go", "go", ["list", "-m", "all"])).toBe("agentidp\n");
});

test.for(["sdk/go/verifier", "test/verifiers/servers/go"])("%s passes gofmt and go vet", BUILDING, async (folder) => {
  expect(await run(folder, "gofmt", ["-d", "."])).toBe("");
  await run(folder, "go", ["vet", "."]);
});

test("the calls that its server does not make pass their own tests", BUILDING, async () => {
  const org = await server.newOrganization();
  const { identifier } = await org.newResource();
  const { clientId, clientSecret } = await org.newAgent(["files:read", "tokens:read"]);
  const env = {
    ...process.env,
    AGENTIDP_API_URL: server.url,
    AGENTIDP_CLIENT_ID: clientId,
    AGENTIDP_CLIENT_SECRET: clientSecret,
    VERIFIER_RESOURCE: identifier,
  };
  expect(await run("test/verifiers/servers/go", "go", ["test", "-count=1", "."], env)).toMatch(/^ok/);
});
