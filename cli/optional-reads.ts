// Reads that only add to what a command says. A stop must not wait for one, or fail with it.
import type { Command } from "commander";
import type { AgentIdPClient, CallOptions } from "../sdk/typescript/src/index.ts";
import { asAgent } from "./connection.ts";
import { mayNotRead } from "./failure.ts";
import { isConfirmed } from "./prompts.ts";

type Read<T> = (client: AgentIdPClient, patience: CallOptions) => Promise<T>;

const IMPATIENT = { maxRetries: 0, timeoutMs: 3_000 };

export async function readIfPossible<T>(command: Command, read: Read<T>): Promise<T | undefined> {
  try {
    return await read(asAgent(command), IMPATIENT);
  } catch (error) {
    if (mayNotRead(error)) return undefined;
    throw error;
  }
}

/** With --yes there is no question, so nothing is read. */
export async function readForQuestion<T>(command: Command, read: Read<T>): Promise<T | undefined> {
  return isConfirmed(command) ? undefined : readIfPossible(command, read);
}

const NAME_READS = {
  agent: async (client, call) => (await client.call("getAgent", call)).email,
  person: async (client, call) => (await client.call("getPerson", call)).email,
  record: async (client, call) => (await client.call("getRecord", call)).title,
  resource: async (client, call) => (await client.call("getResource", call)).identifier,
  webhook: async (client, call) => (await client.call("getWebhook", call)).name,
} satisfies Record<string, (client: AgentIdPClient, call: { path: { id: string } }) => Promise<string>>;

/** For a question. Where the name cannot be read, the id has to do. */
export async function nameOrId(command: Command, kind: keyof typeof NAME_READS, id: string): Promise<string> {
  return (
    (await readForQuestion(command, (client, patience) => NAME_READS[kind](client, { ...patience, path: { id } }))) ??
    id
  );
}
