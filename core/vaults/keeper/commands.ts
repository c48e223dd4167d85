// Commander takes a command as one string, and splits it as a shell would. So a command has no text of a user's: only a
// UID, a name that is made here and a number, each of which is checked again as it goes in.
import { randomBytes } from "node:crypto";
import { KEEPER_UID, NO_RECORD } from "./configuration.ts";
import { KeeperError } from "./http.ts";

const SHARE_NAME = /^agentidp-[0-9a-f]{24}$/;

export interface OneTimeShare {
  keeperUid: string;
  name: string;
}

export function newShareName(): string {
  return `agentidp-${randomBytes(12).toString("hex")}`;
}

function word(text: string, pattern: RegExp): string {
  if (!pattern.test(text)) throw new KeeperError("Commander", "terminal", "was not asked: an argument is malformed");
  return text;
}

/** Commander takes a UID that starts with a hyphen for an option, and its service mode forbids the `--` that helps. */
export function checkShareable(keeperUid: string): string {
  if (keeperUid.startsWith("-"))
    throw new KeeperError("Commander", "terminal", "cannot share a record whose UID starts with a hyphen");
  return word(keeperUid, KEEPER_UID);
}

export const COMMANDS = {
  create: ({ keeperUid, name }: OneTimeShare, minutes: number): string =>
    `one-time-share create --name ${word(name, SHARE_NAME)} --expire ${word(String(minutes), /^[1-9]\d{0,5}$/)}mi` +
    ` ${checkShareable(keeperUid)}`,
  remove: ({ keeperUid, name }: OneTimeShare): string =>
    `one-time-share remove ${checkShareable(keeperUid)} ${word(name, SHARE_NAME)}`,
  /** It names no record, so it shows only whether the API key may run `one-time-share`. */
  check: `one-time-share list ${NO_RECORD}`,
  syncDown: "sync-down",
};
