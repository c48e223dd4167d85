// Runs the code blocks of docs/guides/jwt-libraries.md with the real libraries.
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { start } from "../support/guides.ts";
import { dpopProof, newKey, now } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { signAgain } from "../support/shared.ts";
import { installPyJwt, installSpring } from "./tools.ts";

const ALGORITHMS = ["RS256", "ES256", "EdDSA"];
const GOOD = ["good", "two audiences", "signed again"];
const folder = mkdtempSync(path.join(tmpdir(), "agentidp-libraries-"));
const holder = newKey();
const tokens = [];
let stack, agent, env, jars, pyJwt;

async function run(command, args, more) {
  return (await promisify(execFile)(command, args, { cwd: folder, env: { ...process.env, ...env, ...more } })).stdout;
}

/** The server signs with each algorithm in turn, and goes on publishing the earlier keys. */
async function collectTokens() {
  const keys = ALGORITHMS.map((alg) => newKey(alg));
  const withKey = ({ privateKey }) => ({ JWT_PRIVATE_KEY: privateKey.export({ type: "pkcs8", format: "pem" }) });
  stack = await startOwnStack({ JWT_ALGORITHM: "", KEY_PUBLISH_LEAD_SECONDS: "0", ...withKey(keys[0]) });
  const { server } = stack;
  const [org, rival] = [await server.newOrganization(), await server.newOrganization()];
  const [{ identifier: resource }, { identifier: other }] = [await org.newResource(), await org.newResource()];
  await rival.newResource({ identifier: resource });
  agent = { ...(await org.newAgent(["files:read"])), issuer: org.issuer };
  const stranger = { ...(await rival.newAgent(["files:read"])), issuer: rival.issuer };
  env = { ISSUER: org.issuer, AUDIENCE: resource };

  for (const key of keys) {
    if (key !== keys[0]) await stack.restart(withKey(key));
    const form = { resource, scope: "openid files:read" };
    const { access_token: good, id_token } = await must(200, server.requestToken(agent, form));
    const DPoP = await dpopProof(holder, "POST", `${org.issuer}/token`);
    const made = {
      good,
      "two audiences": await server.token(agent, { resource: [other, resource] }),
      "signed again": await signAgain(good, {}, {}, key.privateKey),
      "another organization's": await server.token(stranger, { resource }),
      "the shared issuer's": await server.token({ ...agent, issuer: undefined }, { resource }),
      "another audience": await server.token(agent, { resource: other }),
      "ID token": id_token,
      "ID token for this audience": await signAgain(id_token, { aud: resource }, {}, key.privateKey),
      "typed as an ID token": await signAgain(good, {}, { typ: "JWT" }, key.privateKey),
      expired: await signAgain(good, { iat: now() - 600, exp: now() - 120 }, {}, key.privateKey),
      forged: await signAgain(good, {}, {}, newKey(key.alg).privateKey),
      bound: (await must(200, server.requestToken(agent, { resource }, { DPoP }))).access_token,
    };
    tokens.push(...Object.entries(made).map(([kind, token]) => ({ alg: key.alg, kind, token })));
  }
}

beforeAll(async () => {
  cpSync(path.join(import.meta.dirname, "libraries"), folder, { recursive: true });
  const page = readFileSync("docs/guides/jwt-libraries.md", "utf8");
  for (const [, name, code] of page.matchAll(/as\s`([\w.]+)`:\n\n```\w+\n(.*?)```/gs))
    writeFileSync(path.join(folder, name), code);
  [jars, pyJwt] = await Promise.all([
    installSpring(),
    installPyJwt(),
    run("go", ["build", "-o", "api"]),
    collectTokens(),
  ]);
}, 600_000);

afterAll(async () => {
  await stack?.stop();
  rmSync(folder, { recursive: true });
});

function expectOutcomes(outcomes, algorithms) {
  const named = (outcomeOf) => tokens.map((each, index) => `${each.alg} ${each.kind}: ${outcomeOf(each, index)}`);
  expect(named((_, index) => outcomes[index])).toEqual(
    named(({ alg, kind }) => (algorithms.includes(alg) && GOOD.includes(kind) ? agent.agentId : "refused")),
  );
}

const allTokens = () => tokens.map(({ token }) => token);

test("PyJWT", async () => {
  const { python, PYTHONPATH } = pyJwt;
  expectOutcomes((await run(python, ["main.py", ...allTokens()], { PYTHONPATH })).split("\n"), ALGORITHMS);
});

test("go-oidc", async () => {
  expectOutcomes((await run(path.join(folder, "api"), allTokens())).split("\n"), ALGORITHMS);
});

test("Spring Security", { timeout: 180_000 }, async () => {
  const quick = "-XX:TieredStopAtLevel=1";
  await run("javac", [`-J${quick}`, "-proc:none", "-cp", `${jars}/*`, "-d", "classes", "Api.java"]);
  const address = ["--server.address=127.0.0.1", "--server.port=0"];
  const java = start(folder, "java", [quick, "-cp", `${jars}/*:classes`, "example.Api", ...address], env);
  const url = await new Promise((resolve, reject) => {
    const lines = [];
    createInterface(java.stdout)
      .on("line", (line) => {
        lines.push(line);
        const [, port] = /Tomcat started on port (\d+)/.exec(line) ?? [];
        if (port) resolve(`http://127.0.0.1:${port}/caller`);
      })
      .on("close", () => reject(new Error(lines.join("\n"))));
  });
  async function call(headers) {
    const answer = await fetch(url, { headers });
    return answer.status === 401 ? "refused" : answer.text();
  }
  const outcomes = [];
  for (const token of allTokens()) outcomes.push(await call({ Authorization: `Bearer ${token}` }));
  expectOutcomes(outcomes, ["RS256", "ES256"]);

  for (const { token } of tokens.filter(({ alg, kind }) => kind === "bound" && alg !== "EdDSA")) {
    const withProof = async (key) =>
      call({ Authorization: `DPoP ${token}`, DPoP: await dpopProof(key, "GET", url, { token }) });
    expect([await withProof(holder), await withProof(newKey())]).toEqual([agent.agentId, "refused"]);
  }
});
