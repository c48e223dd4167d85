import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";

const PROGRAMS = ["prometheus", "promtool"];
const TOOLS = path.resolve(".tools/prometheus");

/** Debian's package is unpacked and not installed, because installing it starts a server. */
function unpack(program: string): void {
  mkdirSync(TOOLS, { recursive: true });
  const cwd = mkdtempSync(`${TOOLS}-`);
  try {
    execFileSync("apt-get", ["download", program], { cwd, stdio: "pipe" });
    execFileSync("dpkg-deb", ["--extract", readdirSync(cwd)[0], "."], { cwd });
    // Up to Debian 12, one package has both programs.
    for (const name of readdirSync(path.join(cwd, "usr/bin")))
      renameSync(path.join(cwd, "usr/bin", name), path.join(TOOLS, name));
  } catch (cause) {
    throw new Error(`Put ${program} on the PATH or, on Debian, run apt-get update.`, { cause });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** A PATH on which Prometheus's programs are found. */
export function pathWithPrometheus(): string {
  for (const program of PROGRAMS) {
    if (!existsSync(path.join(TOOLS, program)) && spawnSync(program, ["--version"]).error) unpack(program);
  }
  return `${process.env.PATH}:${TOOLS}`;
}

/** A file of monitoring/. JSON is YAML too. */
export const readShipped = (file: string) => parse(readFileSync(path.join("monitoring", file), "utf8"));

/** The file or folder that a service's container sees at `inside`, as a path from the compose file. */
export function mountedAt({ volumes }, inside: string): string {
  const mounts = volumes.map((volume) => volume.split(":"));
  const [source, target] = mounts.find(([, target]) => `${inside}/`.startsWith(`${target}/`)) ?? [];
  if (!source) throw new Error(`Nothing is mounted at ${inside}.`);
  return path.join(source, path.relative(target, inside));
}
