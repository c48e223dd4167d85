import { copyFileSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { ADMIN_FILE } from "../../local/admin.ts";
import { localDatabaseUrl } from "../../local/postgres/server.ts";
import { keptSecret } from "../../local/settings.ts";
import { familyOf, identify } from "../../local/system/process-table.ts";
import { pin, ROOT } from "../machine.ts";
import { AgentIdp } from "./agentidp.ts";

/** The real `npm start`. Its launcher, gateway and Postgres stay on the generator's core. */
export async function startThroughNpm({ workspace, cores }, { algorithm }) {
  // Outside the checkout, whose .env might name a database that matters.
  const cwd = workspace.directory("npm-start");
  copyFileSync(path.join(ROOT, "package.json"), path.join(cwd, "package.json"));
  for (const name of ["scripts", "node_modules"]) symlinkSync(path.join(ROOT, name), path.join(cwd, name));

  const { pid, match } = await workspace.launch(["npm", "start"], {
    cwd,
    env: { HOME: cwd, PORT: "0", JWT_ALGORITHM: algorithm, npm_config_update_notifier: "false" },
    ready: /running at (\S+)\n/,
    ending: { signal: "SIGTERM", graceMs: 15_000 },
  });
  const worker = familyOf(identify(pid)).find(({ pid }) => readFileSync(`/proc/${pid}/comm`, "utf8") === "workerd\n");
  pin(worker.pid, cores.server);

  const stateDir = path.join(cwd, ".data");
  const read = (name) => readFileSync(path.join(stateDir, name), "utf8");
  const port = read("postgres/data/postmaster.pid").split("\n")[3];
  return new AgentIdp(workspace, {
    url: match[1],
    operatorToken: parseEnv(read(ADMIN_FILE)).OPERATOR_TOKEN,
    databaseUrl: localDatabaseUrl({ port, password: keptSecret(stateDir, "postgres-password") }),
    worker,
  });
}
