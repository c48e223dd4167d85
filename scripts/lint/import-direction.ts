import { existsSync } from "node:fs";
import path from "node:path";
import { importRule, ROOT } from "./imports.ts";

const MAY_IMPORT: Record<string, string[]> = {
  worker: ["worker", "durable-objects", "core", "policies"],
  "durable-objects": ["durable-objects", "core"],
  core: ["core"],
  local: ["local", "core"],
  scripts: ["scripts", "local", "core", "sdk"],
  sdk: ["sdk"],
  cli: ["cli", "sdk", "local", "core", "package.json"],
  dashboard: ["dashboard", "sdk", "core"],
  actions: ["actions", "sdk"],
  examples: ["examples"],
};

/** The Worker's shared layers, lowest first. Features stand above them, and the files of worker/ itself above those. */
const WORKER_LAYERS = ["http", "objects", "signing", "auth"];

function heightInWorker([, folder = "", file]: string[]): number {
  if (file === undefined) return WORKER_LAYERS.length + 1;
  return WORKER_LAYERS.includes(folder) ? WORKER_LAYERS.indexOf(folder) : WORKER_LAYERS.length;
}

/** The folder of the feature or the object that a file belongs to. Others may import only its index.ts. */
function moduleOf(parts: string[]): string | undefined {
  const isInModule =
    parts[0] === "durable-objects" || (parts[0] === "worker" && heightInWorker(parts) === WORKER_LAYERS.length);
  if (!isInModule) return undefined;
  const folder = parts.slice(0, 2).join("/");
  return existsSync(path.join(ROOT, folder, "index.ts")) ? folder : parts.slice(0, 3).join("/");
}

export default importRule((importer, imported) => {
  const [from, to] = [importer.split("/"), imported.split("/")];
  const allowed = MAY_IMPORT[from[0] ?? ""] ?? [];
  if (!allowed.includes(to[0] ?? "")) return `${from[0]} may not import ${to[0]}, only ${allowed.join(", ")}`;
  if (to[0] === "worker" && heightInWorker(to) > heightInWorker(from))
    return `worker/${from[1]} is below worker/${to[1]}, and may not import it`;
  const module = moduleOf(to);
  const isOpen = module === undefined || module === moduleOf(from) || imported === `${module}/index.ts`;
  return isOpen ? undefined : `import ${module} through its index.ts`;
});
