// Only an admin can stop an admin, and the caller remains. So the last admin can be stopped only by its own login.
import type { Command } from "commander";
import { decodeJwt } from "jose";
import { personIdOf } from "../core/people/parties.ts";
import { ADMIN_SCOPE } from "../core/tokens/scopes.ts";
import type { AgentIdPClient, CallOptions } from "../sdk/typescript/src/index.ts";
import { asAgent } from "./connection.ts";
import { WAYS_BACK_IN } from "./failure.ts";
import { readIfPossible } from "./optional-reads.ts";
import { note } from "./output.ts";
import { confirm, isConfirmed } from "./prompts.ts";

export const TAKE_ADMIN_SCOPE = `take the scope ${ADMIN_SCOPE} from`;

/** A stop must not wait long for its question. */
const LONGEST_SEARCH_MS = 3_000;

/** The agent's or the person's id. It reads only the token that the command needs anyway. */
export async function ownId(client: AgentIdPClient): Promise<string> {
  const { sub = "" } = decodeJwt((await client.tokens.get()).accessToken);
  return personIdOf(sub) ?? sub;
}

export async function isOwnAdmin(command: Command, id: string): Promise<boolean> {
  const client = asAgent(command);
  return (await client.tokens.get()).scopes.includes(ADMIN_SCOPE) && (await ownId(client)) === id.toLowerCase();
}

/** An imported admin, for one, has no way to log in. */
async function canLogIn(client: AgentIdPClient, id: string, patience: CallOptions): Promise<boolean> {
  const call = { ...patience, path: { id } };
  const secrets = await client.call("listCredentials", { ...call, query: { status: "active", limit: 100 } });
  return (
    secrets.data.some(({ expiresAt }) => !expiresAt || new Date(expiresAt) > new Date()) ||
    (await client.call("listAgentKeys", call)).data.length > 0 ||
    (await client.call("listTrustRules", call)).data.length > 0
  );
}

async function hasOtherAdmin(client: AgentIdPClient, id: string, patience: CallOptions): Promise<boolean> {
  const people = await client.call("listPeople", {
    ...patience,
    query: { role: "admin", status: "active", limit: 100 },
  });
  // An invitation may never be taken up, as with the one that the local stack makes at each start.
  if (people.data.some(({ personId, lastSignedInAt }) => personId !== id && lastSignedInAt !== null)) return true;
  for (let page = 1; ; page++) {
    const { data } = await client.call("listAgents", { ...patience, query: { status: "active", limit: 100, page } });
    for (const { agentId, scopes } of data)
      if (agentId !== id && scopes.includes(ADMIN_SCOPE) && (await canLogIn(client, agentId, patience))) return true;
    if (data.length < 100) return false;
  }
}

/**
 * Asks before the last admin is stopped, and says whether it asked. A script is only warned, and nothing is read for it.
 * `action` reads on from "This will", and is followed by the admin.
 */
export async function guardLastAdmin(command: Command, id: string, action: string): Promise<boolean> {
  if (!(await isOwnAdmin(command, id))) return false;
  if (isConfirmed(command) || !process.stdin.isTTY) {
    note(`Warning: This will ${action} your own login, which may be the organization's last admin.`);
    for (const line of WAYS_BACK_IN) note(line);
    return false;
  }
  const signal = AbortSignal.timeout(LONGEST_SEARCH_MS);
  const isAnotherLeft = await readIfPossible(command, (client, patience) =>
    hasOtherAdmin(client, id.toLowerCase(), { ...patience, signal }),
  );
  if (isAnotherLeft) return false;
  for (const line of WAYS_BACK_IN) note(line);
  const which = isAnotherLeft === false ? "is" : "may be";
  await confirm(command, `${action} your own login, which ${which} the organization's last admin`);
  return true;
}
