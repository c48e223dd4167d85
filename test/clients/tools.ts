// These are too big to be dependencies of the project, so each is installed in .tools/clients when first needed.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);

/** The folder gets its name last, so an install that is cut short is not taken for a whole one. */
async function install(name, fill) {
  const folder = path.resolve(".tools/clients", name);
  if (existsSync(folder)) return folder;
  mkdirSync(path.dirname(folder), { recursive: true });
  const partial = mkdtempSync(`${folder}-partial-`);
  try {
    await fill(partial);
    // Another test file may have installed it meanwhile.
    if (!existsSync(folder)) renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}

async function fromNpm(name, version, command) {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier", "--prefer-offline"];
  const folder = await install(`${command}-${version}`, (target) =>
    run("npm", ["install", "--prefix", target, ...flags, `${name}@${version}`]),
  );
  return path.join(folder, "node_modules/.bin", command);
}

async function fromPypi(name, version, extras = "", others = []) {
  // Compiled modules are for one Python, and HOME is another in the tests, where a version manager may not find it.
  const { stdout } = await run("python3", ["-c", "import sys; print(sys.implementation.cache_tag, sys.executable)"]);
  const [, tag, python] = /^(\S+) (.+)/.exec(stdout);
  const flags = ["--quiet", "--no-compile", "--disable-pip-version-check"];
  const PYTHONPATH = await install([name, version, ...others, tag].join("-"), (target) =>
    run(python, ["-m", "pip", "install", ...flags, "--target", target, `${name}${extras}==${version}`, ...others]),
  );
  return { python, PYTHONPATH };
}

/** Gives the folder of the jars. */
export function fromMaven(name, pom) {
  return install(`${name}-${createHash("sha256").update(readFileSync(pom)).digest("hex").slice(0, 8)}`, (target) =>
    run("mvn", ["-B", "-q", "-f", pom, "dependency:copy-dependencies", `-DoutputDirectory=${target}`]),
  );
}

export const installSpring = () => fromMaven("spring", path.join(import.meta.dirname, "libraries/pom.xml"));
export const installPyJwt = () => fromPypi("pyjwt", "2.15.1", "[crypto]");
export const installPythonSdk = () => fromPypi("mcp", "2.4.1");
export const installFastMcp = () => fromPypi("fastmcp", "4.1.6", "", ["httpx==0.28.1"]);
export const installLangChain = () => fromPypi("langchain-mcp-adapters", "0.3.2");
export const installFastApi = () => fromPypi("fastapi", "0.163.2");
export const installInspector = () => fromNpm("@modelcontextprotocol/inspector", "2.12.0", "mcp-inspector");
export const installCodex = () => fromNpm("@openai/codex", "0.177.3", "codex");
export const installConformance = () => fromNpm("@modelcontextprotocol/conformance", "0.2.0-alpha.12", "conformance");
export const installCommander = () => fromPypi("keepercommander", "18.1.8");
