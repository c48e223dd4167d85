// Reading, through Keeper Secrets Manager. Nothing here can change or share a record.
import * as z from "zod";
import type { Config } from "../../config.ts";
import { parseJson } from "../../input/json.ts";
import { LARGEST_ANSWER } from "../../outbound.ts";
import { KEEPER_UID, NO_RECORD, originOf, type Configuration } from "./configuration.ts";
import { faultOf, KeeperError, post, type Answer } from "./http.ts";
import { openRecords, signRequest } from "./library.ts";

/** These also bound how long one organization's answer keeps the library from the others. */
const MOST_RECORDS = 1_000;
const LARGEST_LISTING = 4 * 1024 * 1024;

const IV_BYTES = 12;

const uid = z.string().regex(KEEPER_UID);

/** Stops at the first bad item. `z.array` describes every one, and an answer can have a million. */
function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .custom<unknown[]>(Array.isArray)
    .nullish()
    .transform((items, context) => {
      const list: T[] = [];
      for (const each of items ?? []) {
        const parsed = item.safeParse(each);
        if (!parsed.success) {
          context.addIssue("has an item of the wrong shape");
          return z.NEVER;
        }
        list.push(parsed.data);
      }
      return list;
    });
}

const sealedRecords = listOf(z.object({ recordUid: uid, recordKey: z.string(), data: z.string(), revision: z.int() }));

/** All that the library is given of an answer. Attachments are left out. */
const answerSchema = z.object({
  // It opens only with the application's key, so an empty list that comes with it is this application's.
  appData: z.string().nullish(),
  records: sealedRecords,
  folders: listOf(z.object({ folderUid: uid, folderKey: z.string(), records: sealedRecords })),
});
const hasLists = (answer: unknown): boolean => ["records", "folders", "appData"].some((name) => name in Object(answer));

const fields = listOf(z.object({ type: z.string(), label: z.string().nullish(), value: z.unknown().optional() }));
const contentSchema = z.object({ title: z.string().catch(""), fields, custom: fields });

const refusal = z
  .object({ error: z.string(), result_code: z.string(), key_id: z.coerce.number().int() })
  .partial()
  .catch({});

export type KeeperRecord = z.output<typeof contentSchema> & { uid: string; revision: number };

function importKey(key: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", new Uint8Array(key), "AES-GCM", false, ["encrypt", "decrypt"]);
}

async function decrypt(key: Uint8Array, bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const algorithm = { name: "AES-GCM", iv: bytes.subarray(0, IV_BYTES) };
  return new Uint8Array(await crypto.subtle.decrypt(algorithm, await importKey(key), bytes.subarray(IV_BYTES)));
}

async function encrypt(key: Uint8Array, text: string): Promise<Uint8Array> {
  const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
  const sealed = await crypto.subtle.encrypt(
    { name: "AES-GCM", iv },
    await importKey(key),
    new TextEncoder().encode(text),
  );
  const bytes = new Uint8Array(IV_BYTES + sealed.byteLength);
  bytes.set(iv);
  bytes.set(new Uint8Array(sealed), IV_BYTES);
  return bytes;
}

interface Query {
  /** Only these records. */
  uids?: string[];
  deadline: number;
}

async function ask(config: Config, configuration: Configuration, query: Query): Promise<Answer & { key: Uint8Array }> {
  const { transmissionKey, payload } = await signRequest(configuration, query.uids);
  const answer = await post(config, "Keeper", {
    url: `${originOf(configuration)}/api/rest/sm/v1/get_secret`,
    headers: {
      "Content-Type": "application/octet-stream",
      PublicKeyId: String(transmissionKey.publicKeyId),
      TransmissionKey: transmissionKey.encryptedKey.toBase64(),
      Authorization: `Signature ${payload.signature.toBase64()}`,
    },
    body: new Uint8Array(payload.payload),
    deadline: query.deadline,
    largestAnswer: query.uids ? LARGEST_ANSWER : LARGEST_LISTING,
  });
  return { ...answer, key: transmissionKey.key };
}

async function fetchAnswer(config: Config, configuration: Configuration, query: Query): Promise<unknown> {
  const refusalIn = ({ status, bytes }: Answer): z.output<typeof refusal> =>
    status === 200 ? {} : refusal.parse(parseJson(bytes));
  let answer = await ask(config, configuration, query);
  // Keeper names another of the public keys that the library has, when it has retired the configuration's.
  const { error, key_id } = refusalIn(answer);
  if (error === "key" && key_id && !configuration.serverPublicKey)
    answer = await ask(config, { ...configuration, serverPublicKeyId: String(key_id) }, query);

  const last = refusalIn(answer);
  if ((last.result_code ?? last.error) === "throttled")
    throw new KeeperError("Keeper", "transient", "is throttling this application");
  if (answer.status !== 200) throw faultOf("Keeper", answer.status);
  return decrypt(answer.key, answer.bytes).then(parseJson, () => undefined);
}

/** The records that the application may read. It gives all of them or throws, so one that is missing is really gone. */
export async function readRecords(config: Config, configuration: Configuration, query: Query): Promise<KeeperRecord[]> {
  const sent = await fetchAnswer(config, configuration, query);
  const answer = hasLists(sent) ? answerSchema.safeParse(sent).data : undefined;
  if (!answer) throw new KeeperError("Keeper", "persistent", "gave an answer of the wrong shape");
  const listed = [answer, ...answer.folders].flatMap(({ records }) => records.map(({ recordUid }) => recordUid));
  if (listed.length > MOST_RECORDS || answer.folders.length > MOST_RECORDS)
    throw new KeeperError("Keeper", "persistent", `shares more than ${MOST_RECORDS} records or folders`);

  const opened = await openRecords(configuration, (key) => encrypt(key, JSON.stringify(answer)));
  const byUid = new Map(opened.map((record) => [record.recordUid, record]));
  // A record that is in two folders is listed twice.
  return [...new Set(listed)].map((uid) => {
    const record = byUid.get(uid);
    const content = contentSchema.safeParse(record?.data).data;
    if (!record || !content) throw new KeeperError("Keeper", "persistent", `sent a record that does not open: ${uid}`);
    return { ...content, uid, revision: record.revision };
  });
}

/** Throws unless Keeper takes the device's keys, and the application's key opens its answer. */
export async function checkConfiguration(
  config: Config,
  configuration: Configuration,
  deadline: number,
): Promise<void> {
  await readRecords(config, configuration, { uids: [NO_RECORD], deadline });
}

/** The fields that have a value, by label or else by type. A name that is taken gets the field's position. */
export function fieldsOf(record: KeeperRecord): Record<string, unknown> {
  const named = new Map<string, unknown>();
  for (const [index, { type, label, value }] of [...record.fields, ...record.custom].entries()) {
    const values = [value ?? []].flat().filter((each) => each !== "");
    if (values.length === 0 || type === "fileRef") continue;
    let name = label || type;
    while (named.has(name)) name += ` ${index + 1}`;
    named.set(name, values.length === 1 ? values[0] : values);
  }
  return Object.fromEntries(named);
}
