// Keeper's library has one cache of keys for the whole isolate, with the same names for every application. Two calls at
// once get each other's keys, and then skip the records that do not open. So calls take turns. No turn includes the
// network, or one organization's slow host would hold up all others: the library makes the request in one turn, and
// opens the answer in another.
import type { EncryptedPayload, KeeperRecord, TransmissionKey } from "@keeper-security/secrets-manager-core";
import { SECOND } from "../../time.ts";
import type { Configuration } from "./configuration.ts";
import { KeeperError } from "./http.ts";

type Library = typeof import("@keeper-security/secrets-manager-core");

export interface SignedRequest {
  transmissionKey: TransmissionKey;
  payload: EncryptedPayload;
}

/** A request that the runtime cancels never ends its turn, so a turn also ends by the clock. */
const LONGEST_TURN_MS = 5 * SECOND;

let current: { endsAt: number } | undefined;

/** The library prints there why it skips a record, and quotes the decrypted text. Our own log uses `console.log`. */
const printError = console.error;

async function inTurn<T>(work: (library: Library) => Promise<T>): Promise<T> {
  const library = await import("@keeper-security/secrets-manager-core");
  // A timer, because the runtime cancels a request that waits for nothing but another request's promise.
  while (current && current.endsAt > Date.now()) await scheduler.wait(2);
  const turn = (current = { endsAt: Date.now() + LONGEST_TURN_MS });
  console.error = () => undefined;
  try {
    const result = await work(library);
    if (current !== turn) throw new KeeperError("Keeper", "transient", "could not be read in time");
    return result;
  } finally {
    if (current === turn) [current, console.error] = [undefined, printError];
  }
}

/** The library's request for these records, or for all. */
export function signRequest(configuration: Configuration, uids: string[] | undefined): Promise<SignedRequest> {
  return inTurn(async ({ getSecrets, inMemoryStorage }) => {
    let request: SignedRequest | undefined;
    const queryFunction = (_url: string, transmissionKey: TransmissionKey, payload: EncryptedPayload): never => {
      request = { transmissionKey, payload };
      throw new Error("Sent outside the turn");
    };
    await getSecrets({ storage: inMemoryStorage({ ...configuration }), queryFunction }, uids).catch(() => undefined);
    if (!request) throw new KeeperError("Keeper", "persistent", "was not asked: the configuration's keys do not load");
    return request;
  });
}

/** The records that open. `answerFor` gives Keeper's answer, encrypted with the transmission key of this call. */
export function openRecords(
  configuration: Configuration,
  answerFor: (transmissionKey: Uint8Array) => Promise<Uint8Array>,
): Promise<KeeperRecord[]> {
  return inTurn(async ({ getSecrets, inMemoryStorage }) => {
    const { records } = await getSecrets({
      storage: inMemoryStorage({ ...configuration }),
      queryFunction: async (_url, { key }) => ({ statusCode: 200, headers: {}, data: await answerFor(key) }),
    }).catch(() => {
      throw new KeeperError("Keeper", "persistent", "gave an answer that the configuration's appKey does not open");
    });
    return records;
  });
}
