// Sharing, through the service mode of Keeper Commander. Nothing here reads a record.
import * as z from "zod";
import type { Config } from "../../config.ts";
import { parseJson } from "../../input/json.ts";
import { COMMANDS, type OneTimeShare } from "./commands.ts";
import { faultOf, KEEPER_TIMEOUT_MS, KeeperError, post } from "./http.ts";

export interface Commander {
  url: string;
  apiKey: string;
}

const LARGEST_ANSWER = 64 * 1024;

// Commander guesses its status from words in the output, which a random URL or UID can hold too. The words decide here.
const SHARE_URL = /^https:\/\/[\w.-]{1,253}\/vault\/share\/?#[\w-]{43}$/m;
const IS_GONE = /is removed from record|There is no one-time share|There are no one-time shares/;
const UNKNOWN_RECORD = "Enter name or uid of existing record";
const NOT_SHAREABLE = "not available for PAM records";

const lines = z.union([z.string(), z.array(z.string())]).nullish();
const answerSchema = z.object({ status: z.string(), message: lines, error: lines });

/** Commander has said that it does nothing with this record. After any other fault, a share may have been made. */
export class RecordRefusal extends KeeperError {}

interface Output {
  status: number;
  text: string;
}

async function run(config: Config, { url, apiKey }: Commander, command: string, deadline: number): Promise<Output> {
  const { status, bytes } = await post(config, "Commander", {
    url: `${url}/api/v1/executecommand`,
    headers: { "Content-Type": "application/json", "api-key": apiKey },
    body: JSON.stringify({ command }),
    deadline,
    largestAnswer: LARGEST_ANSWER,
  });
  const answer = answerSchema.safeParse(parseJson(bytes)).data;
  if (answer && [200, 207, 400, 500].includes(status))
    return { status, text: [answer.message ?? [], answer.error ?? []].flat().join("\n") };
  throw status === 200 ? unexpected({ status, text: "" }) : faultOf("Commander", status);
}

/** Commander works on its own copy of the vault, which lacks a record that was added since it last synced. */
async function runOnRecord(config: Config, commander: Commander, command: string, deadline: number): Promise<Output> {
  const output = await run(config, commander, command, deadline);
  if (!output.text.includes(UNKNOWN_RECORD)) return output;
  await run(config, commander, COMMANDS.syncDown, deadline);
  return run(config, commander, command, deadline);
}

function unexpected({ status, text }: Output): KeeperError {
  if (text.includes(NOT_SHAREABLE)) return new RecordRefusal("Commander", "terminal", "cannot share a PAM record");
  if (text.includes(UNKNOWN_RECORD)) return new RecordRefusal("Commander", "persistent", "does not have the record");
  if (status >= 400) return faultOf("Commander", status);
  return new KeeperError("Commander", "persistent", "gave an answer of the wrong shape");
}

/** Gives the share's URL, which is as secret as the record. */
export async function createShare(
  config: Config,
  commander: Commander,
  share: OneTimeShare,
  { minutes, deadline }: { minutes: number; deadline: number },
): Promise<string> {
  const output = await runOnRecord(config, commander, COMMANDS.create(share, minutes), deadline);
  const [url] = SHARE_URL.exec(output.text) ?? [];
  if (!url) throw unexpected(output);
  return url;
}

/** Throws unless Commander says that the share is gone, or never was. */
export async function withdrawShare(config: Config, commander: Commander, share: OneTimeShare): Promise<void> {
  const output = await runOnRecord(config, commander, COMMANDS.remove(share), Date.now() + KEEPER_TIMEOUT_MS);
  if (!IS_GONE.test(output.text)) throw unexpected(output);
}

export async function checkCommander(config: Config, commander: Commander, deadline: number): Promise<void> {
  await run(config, commander, COMMANDS.check, deadline);
}
