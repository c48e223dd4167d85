import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { installCommander } from "../clients/tools.ts";
import { listen } from "../support/issuer.ts";

export const API_KEY = "key-that-shares";

/** The real Commander behind a proxy. `intercept` may wait, or answer by itself and give true. */
export async function startCommander() {
  const { python, PYTHONPATH } = await installCommander();
  const HOME = mkdtempSync(path.join(tmpdir(), "agentidp-commander-"));
  const child = spawn(python, [path.join(import.meta.dirname, "commander.py")], {
    cwd: HOME,
    env: { HOME, PYTHONPATH },
  });
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  const port = await new Promise((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      const found = /^port (\d+)\n/m.exec((output += chunk));
      if (found) resolve(found[1]);
    });
    child.on("close", () => reject(new Error(`Commander ended: ${output}`)));
  });
  const send = (where, body, apiKey = "") =>
    fetch(`http://127.0.0.1:${port}${where}`, {
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", "api-key": apiKey },
      body,
    });

  const self = { commands: [], intercept: undefined };
  const proxy = await listen(async (request, response) => {
    const body = await text(request);
    const { command } = JSON.parse(body);
    self.commands.push(command);
    const forward = () => send(request.url, body, request.headers["api-key"]);
    if (await self.intercept?.(command, response, forward)) return;
    const answer = await forward();
    response.writeHead(answer.status).end(await answer.text());
  });
  return Object.assign(self, {
    url: proxy.url,
    /** Adds it to the vault. Commander has it after its next `sync-down`. */
    addRecord: (uid, type = "login") => send("/test/records", JSON.stringify({ uid, type })),
    sharesOf: async (uid) => (await (await send("/test/shares")).json()).filter((share) => share.uid === uid),
    async stop() {
      await proxy.close();
      child.kill();
      rmSync(HOME, { recursive: true, force: true });
    },
  });
}
