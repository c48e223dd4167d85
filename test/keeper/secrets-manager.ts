// The server's side of Keeper Secrets Manager's `get_secret`, on loopback.
import {
  createCipheriv,
  createDecipheriv,
  createECDH,
  createHash,
  generateKeyPairSync,
  randomBytes,
  verify,
} from "node:crypto";
import { buffer } from "node:stream/consumers";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";

export const newUid = () => randomBytes(16).toString("base64url").replace(/^-/, "A");

function encrypt(key, data) {
  const iv = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", key, iv);
  return Buffer.concat([iv, cipher.update(data), cipher.final(), cipher.getAuthTag()]);
}

function decrypt(key, data) {
  const decipher = createDecipheriv("aes-256-gcm", key, data.subarray(0, 12)).setAuthTag(data.subarray(-16));
  return Buffer.concat([decipher.update(data.subarray(12, -16)), decipher.final()]);
}

function sealRecord(parentKey, [recordUid, { revision, isDamaged, plaintext, ...data }]) {
  const key = randomBytes(32);
  return {
    recordUid,
    recordKey: encrypt(isDamaged ? randomBytes(32) : parentKey, key).toString("base64"),
    data: encrypt(key, plaintext ?? JSON.stringify(data)).toString("base64"),
    revision,
    isEditable: false,
    files: null,
  };
}

/** One application, on a host of its own. `intercept` may wait, or answer by itself and give true. */
export async function startApplication() {
  const serverKey = createECDH("prime256v1");
  const serverPublicKey = serverKey.generateKeys().toString("base64url");
  const device = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const [appKey, folderKey, clientId] = [randomBytes(32), randomBytes(32), randomBytes(64).toString("base64")];
  const records = new Map();
  const self = { records, queries: [], intercept: undefined, rewrite: (answer) => answer };

  function answerTo({ requestedRecords }) {
    const wanted = [...records].filter(([uid]) => requestedRecords?.includes(uid) ?? true);
    // Keeper sends a record that is shared by itself apart from those in a shared folder. Every other one is each.
    const part = (rest, key) => wanted.filter((_, index) => index % 2 === rest).map((each) => sealRecord(key, each));
    const folder = { folderUid: newUid(), folderKey: encrypt(appKey, folderKey).toString("base64") };
    return {
      encryptedAppKey: null,
      appData: encrypt(appKey, JSON.stringify({ title: "AgentIdP", type: "app" })).toString("base64url"),
      records: wanted.length > 0 ? part(0, appKey) : null,
      folders: wanted.length > 1 ? [{ ...folder, records: part(1, folderKey) }] : null,
      expiresOn: 0,
    };
  }

  const { url, close } = await listen(async (request, response) => {
    const body = await buffer(request);
    if (await self.intercept?.(request, response)) return;
    if (request.url !== "/api/rest/sm/v1/get_secret") return response.writeHead(404).end();
    const sealedKey = Buffer.from(request.headers.transmissionkey, "base64");
    const shared = createHash("sha256")
      .update(serverKey.computeSecret(sealedKey.subarray(0, 65)))
      .digest();
    const transmissionKey = decrypt(shared, sealedKey.subarray(65));
    const query = JSON.parse(decrypt(transmissionKey, body));
    const signature = Buffer.from(request.headers.authorization.replace("Signature ", ""), "base64");
    if (query.clientId !== clientId || !verify("sha256", Buffer.concat([sealedKey, body]), device.publicKey, signature))
      return response.writeHead(403).end(JSON.stringify({ error: "access_denied", message: "Signature is invalid" }));
    self.queries.push(query);
    response.end(encrypt(transmissionKey, JSON.stringify(self.rewrite(answerTo(query)))));
  });

  const fields = {
    hostname: url,
    clientId,
    privateKey: device.privateKey.export({ type: "pkcs8", format: "der" }).toString("base64"),
    appKey: appKey.toString("base64"),
    serverPublicKeyId: "10",
    serverPublicKey,
  };
  // Above what 32 bits hold.
  let revision = 2 ** 32;
  return Object.assign(self, {
    url,
    close,
    fields,
    answerWith: (transmissionKey) => encrypt(transmissionKey, JSON.stringify(answerTo({}))),
    configuration: (changes) => btoa(JSON.stringify({ ...fields, ...changes })),
    /** Adds a record, or replaces the one with this UID. */
    put(title, password = "hunter2", { uid = newUid(), ...rest } = {}) {
      const fields = [
        { type: "login", value: [] },
        { type: "password", value: [password] },
      ];
      records.set(uid, { title, type: "login", fields, revision: ++revision, ...rest });
      return uid;
    },
  });
}

/** An organization that has set Keeper up, with an agent whose requests are approved. */
export async function withKeeper(server, onEnd, setting) {
  const [world, keeper] = await Promise.all([withRequester(server), startApplication()]);
  onEnd(keeper.close);
  const { org } = world;
  await must(200, org.admin.put("keeper", { configuration: keeper.configuration(), ...setting }));
  return Object.assign(world, {
    keeper,
    sync: () => must(200, org.admin.post("keeper/sync")),
    reread: ({ recordId }) => must(200, org.admin.get(`records/${recordId}`)),
    catalogue: async () =>
      (await must(200, org.admin.get("records?limit=100"))).data
        .map((each) => `${each.title} ${each.keeperUid} ${each.syncStatus}`)
        .sort(),
  });
}
