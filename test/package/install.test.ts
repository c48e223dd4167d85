import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { decodeJwt } from "jose";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { start } from "../support/guides.ts";
import { server } from "../support/shared.ts";

const SLOW = { timeout: 600_000 };
const scratch = mkdtempSync(path.join(tmpdir(), "agentidp-package-"));
const repository = path.join(scratch, "repository");

/** A user's shell: the machine's own Node, and nothing of the npm that runs this test. */
const USER = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|NODE$|NODE_ENV|VITEST)/.test(name)),
  ),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((entry) => !entry.includes("node_modules"))
    .join(path.delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

async function sh(cwd, command, env) {
  return (await promisify(execFile)("sh", ["-ec", command], { cwd, env: { ...USER, ...env } })).stdout.trim();
}

async function emptyFolderWith(spec) {
  const folder = mkdtempSync(path.join(scratch, "user-"));
  writeFileSync(path.join(folder, "package.json"), '{"type": "module"}');
  await sh(folder, 'npm install "$SPEC"', { SPEC: spec });
  return folder;
}

async function pack(flags) {
  return path.join(
    scratch,
    (await sh(repository, `npm pack --silent --pack-destination .. ${flags}`)).split("\n").at(-1),
  );
}

beforeAll(async () => {
  const files = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    encoding: "utf8",
  });
  for (const file of files.split("\0").filter((name) => name && existsSync(name))) {
    mkdirSync(path.dirname(path.join(repository, file)), { recursive: true });
    cpSync(file, path.join(repository, file));
  }
  await sh(
    repository,
    "git init -q && git add -A && git -c user.name=Test -c user.email=test@example.com commit -qm Test",
  );
  symlinkSync(path.resolve("node_modules"), path.join(repository, "node_modules"));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }), 120_000);

test.for([
  ["npm pack", () => pack("")],
  ["a git URL", () => `git+file://${repository}`],
])("installed from %s, npx agentidp dev issues a token, and a scaffolded agent runs", SLOW, async ([, spec]) => {
  const folder = await emptyFolderWith(await spec());
  const dev = start(folder, "npx", ["--no", "agentidp", "dev", "--port", "0"], USER);
  let output = "";
  dev.stdout.on("data", (chunk) => (output += chunk));
  await vi.waitUntil(() => output.includes("Ctrl-C") || dev.exitCode !== null, { timeout: 60_000 });
  expect(output).toContain("Ctrl-C");
  await expect(sh(folder, "npx --no agentidp dev --port 0")).rejects.toThrow("is in use by a running stack");
  const url = /running at (\S+)/.exec(output)[1];
  expect(decodeJwt(await sh(folder, "npx --no agentidp token get")).iss).toBe(url);
  const link = new RegExp(`${url}/o/[\\w-]+/sign-in#\\w+`);
  expect(output).toMatch(link);
  expect(await sh(folder, "npx --no agentidp dashboard")).toMatch(link);

  const { agentId } = JSON.parse(await sh(folder, "npx --no agentidp scaffold 'My Agent' --json"));
  expect(await sh(path.join(folder, "My Agent"), "npm install && npm start")).toContain(`I am the agent ${agentId}`);
  writeFileSync(path.join(folder, "a.csv"), "email,type,version,owner,env\nzoë@example.com,router,1.0.0,ops,staging");
  expect(await sh(folder, "npx --no agentidp agents import a.csv")).toContain("created");
  const audit = "npx --no agentidp audit";
  await sh(folder, `${audit} checkpoint c.json; ${audit} export > log; ${audit} verify log --checkpoint c.json`);

  process.kill(-dev.pid, "SIGINT");
  await once(dev, "close");
  await expect(fetch(`${url}/health`)).rejects.toThrow();
});

test("the SDK installs with jose alone, runs, and has its types", SLOW, async () => {
  const folder = await emptyFolderWith(await pack("--workspace sdk/typescript"));
  expect(readdirSync(path.join(folder, "node_modules")).filter((name) => name[0] !== ".")).toEqual([
    "@agentidp",
    "jose",
  ]);
  const code = `
    import { AgentIdPClient } from "@agentidp/sdk";
    import { protect, Verifier } from "@agentidp/sdk/express";
    const client = AgentIdPClient.fromEnv();
    protect(new Verifier({ resource: "https://files.example.com", client }));
    for await (const agent of client.agents.list()) console.log(agent.organizationId);`;
  writeFileSync(path.join(folder, "use.js"), code);
  const org = await server.newOrganization();
  const { clientId, clientSecret } = org.adminClient;
  const login = { AGENTIDP_API_URL: server.url, AGENTIDP_CLIENT_ID: clientId, AGENTIDP_CLIENT_SECRET: clientSecret };
  expect(await sh(folder, "node use.js", login)).toBe(org.id);

  writeFileSync(path.join(folder, "use.ts"), `${code}\n// @ts-expect-error\nclient.agents.register({ email: 1 });`);
  await sh(folder, 'node "$TSC" --noEmit --strict --module nodenext --target es2022 use.ts', {
    TSC: path.resolve("node_modules/typescript/bin/tsc"),
  });
});
