// One small server for each language's verifier. The suite and the benchmark know them only by this contract.
//
// A server logs in from AGENTIDP_API_URL, AGENTIDP_CLIENT_ID and AGENTIDP_CLIENT_SECRET, and gives these to its verifier.
// All but the first may be unset, which leaves the verifier's own default.
//
//   VERIFIER_RESOURCE            the API's identifier
//   VERIFIER_REVOCATION          follow, refresh or introspect
//   VERIFIER_MAX_FEED_AGE_MS     a whole number
//   VERIFIER_PUBLIC_URL          where callers reach the server's /
//   VERIFIER_REQUIRE_DPOP        true
//   VERIFIER_ADVERTISED_ISSUER   organization or shared
//   VERIFIER_SCOPES_SUPPORTED    scopes, separated by spaces
//
// It listens on a free port of 127.0.0.1, and prints that number as its first line once it takes connections. It must
// start while AgentIdP is away, and take 128 KiB of headers. If the verifier refuses its options, the server exits with
// another status than 0. When its standard input ends, it closes the verifier and exits with 0, without being forced to.
//
// The verifier's middleware sees every path and method, and serves the metadata. /read needs the scope files:read, /write
// needs files:read and files:write, and /approved a person's approval of the type payment. /pay needs that approval and
// pay:write, and spends the token. Any other path needs nothing. A request that passes gets the caller as JSON:
// provenAgentId, personId (null if there is none), clientId, agentId, unprovenActors, subject, chain, organizationId,
// scopes, authorizationDetails, expiresAt (in seconds since 1970) and claims (all of the token's, known to the verifier
// or not).
//
// VERIFIERS=go,python runs only those. GOFLAGS=-race makes a data race in the Go server fail its test.
import { execFile, spawn } from "node:child_process";
import { hash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { renameSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { installFastApi, installFastMcp } from "../clients/tools.ts";

const folderOf = (language) => path.join(import.meta.dirname, "servers", language);

async function inPython(adapter) {
  const [{ python, PYTHONPATH }, fastApi] = await Promise.all([installFastMcp(), installFastApi()]);
  const sources = [path.resolve("sdk/python/src"), PYTHONPATH, fastApi.PYTHONPATH];
  const args = [path.join(folderOf("python"), "main.py"), adapter];
  return { command: python, args, env: { PYTHONPATH: sources.join(path.delimiter) } };
}

/** Each builds or installs what its server needs, and gives `{ command, args, env }`. */
const BUILDERS = {
  typescript: async () => ({ command: process.execPath, args: [path.join(folderOf("typescript"), "main.ts")] }),

  async go() {
    // A run with other flags, or from another checkout that shares .tools, gets a program of its own.
    const variant = hash("sha256", import.meta.dirname + process.env.GOFLAGS).slice(0, 8);
    const command = path.resolve(import.meta.dirname, `../../.tools/verifiers/go-${variant}`);
    // Another test file may be running the program, so it is replaced in one step.
    const partial = `${command}-${randomUUID()}`;
    await promisify(execFile)("go", ["build", "-o", partial, "."], { cwd: folderOf("go") });
    renameSync(partial, command);
    return { command };
  },

  python: () => inPython("asgi"),
};

/** Other ways into a verifier that is listed above. They run the cases about requests, and not those about the feed. */
const ADAPTERS = { python: { fastapi: () => inPython("fastapi"), fastmcp: () => inPython("fastmcp") } };

export const LANGUAGES = process.env.VERIFIERS?.split(",") ?? Object.keys(BUILDERS);

export const SERVERS = LANGUAGES.flatMap((language) => [language, ...Object.keys(ADAPTERS[language] ?? {})]);

const built = new Map();

export function build(language) {
  if (!built.has(language)) built.set(language, Object.assign({}, BUILDERS, ...Object.values(ADAPTERS))[language]());
  return built.get(language);
}

const variableOf = (option) => `VERIFIER_${option.replace(/[A-Z]/g, "_$&").toUpperCase()}`;

/** `options` are the variables above in camel case, such as `maxFeedAgeMs`. */
export async function startServer(language, { apiUrl, clientId, clientSecret }, options) {
  const { command, args = [], env } = await build(language);
  const child = spawn(command, args, {
    env: {
      PATH: process.env.PATH,
      ...env,
      AGENTIDP_API_URL: apiUrl,
      AGENTIDP_CLIENT_ID: clientId,
      AGENTIDP_CLIENT_SECRET: clientSecret,
      ...Object.fromEntries(Object.entries(options).map(([name, value]) => [variableOf(name), value])),
    },
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  child.stdin.on("error", () => {});
  const ended = once(child, "close").then(([code, signal]) => code ?? signal);
  const [port] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    ended.then((status) => Promise.reject(new Error(`The ${language} server ended with ${status}: ${log}`))),
  ]);
  return {
    url: `http://127.0.0.1:${port}`,
    pid: child.pid,
    log: () => log,
    /** Fails unless the server ends by itself, and well. */
    async stop() {
      child.stdin.end();
      const force = setTimeout(() => child.kill("SIGKILL"), 20_000);
      const status = await ended.finally(() => clearTimeout(force));
      if (status !== 0) throw new Error(`The ${language} server ended with ${status}: ${log}`);
    },
  };
}
