import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Command } from "commander";
import { CliError, EXIT } from "./failure.ts";
import { decodeText } from "./files/text.ts";
import { plain } from "./output.ts";

const LARGEST_SECRET = 1024 * 1024;

export async function ask(question: string, { hidden = false } = {}): Promise<string> {
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  // A hidden question is written only now, once the echo is off.
  if (hidden) process.stderr.write(question);
  const closed = new Promise<never>((_, reject) =>
    terminal.on("close", () => reject(new CliError("Cancelled", EXIT.notConfirmed))),
  );
  try {
    return (await Promise.race([closed, terminal.question(plain(question)).catch(() => closed)])).trim();
  } finally {
    terminal.close();
    if (hidden) process.stderr.write("\n");
  }
}

async function readStdin(what: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LARGEST_SECRET) throw new CliError(`${what} is larger than 1 MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** From stdin, because an argument would show in the process list and the shell's history. */
export async function readSecret(what: string): Promise<string> {
  const secret = process.stdin.isTTY
    ? await ask(`${what}: `, { hidden: true })
    : decodeText(await readStdin(what), "stdin").replace(/\r?\n$/, "");
  if (secret.trim() === "") throw new CliError(`${what} is missing: send it on stdin`);
  return secret;
}

export async function readToken(what = "The token"): Promise<string> {
  return (await readSecret(what)).trim();
}

export function isConfirmed(command: Command): boolean {
  return command.optsWithGlobals<{ yes?: boolean }>().yes === true;
}

/** Before what cannot be undone. `action` reads on from "This will". */
export async function confirm(command: Command, action: string): Promise<void> {
  if (isConfirmed(command)) return;
  if (!process.stdin.isTTY) throw new CliError(`This will ${action}. Add --yes to go on`, EXIT.notConfirmed);
  if (!/^y(es)?$/i.test(await ask(`This will ${action}. Go on? [y/N] `)))
    throw new CliError("Nothing was changed", EXIT.notConfirmed);
}
