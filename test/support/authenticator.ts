import { generateKeyPairSync, hash, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

const sha256 = (data) => hash("sha256", data, "buffer");
const encode = (bytes) => Buffer.from(bytes).toString("base64url");
const [PRESENT, VERIFIED, HAS_CREDENTIAL] = [0x01, 0x04, 0x40];

/** One passkey, which tests can make misbehave as Chromium's cannot. */
export class Authenticator {
  id = randomBytes(32);
  keys = generateKeyPairSync("ec", { namedCurve: "P-256" });
  counter = 0;
  verifiesUser = true;
  attestation = { fmt: "none", attStmt: new Map() };

  #data(rpId, flags) {
    const counter = Buffer.alloc(4);
    counter.writeUInt32BE(this.counter++);
    return Buffer.concat([sha256(rpId), Buffer.of(flags | PRESENT | (this.verifiesUser ? VERIFIED : 0)), counter]);
  }

  #credential(response) {
    return { id: encode(this.id), rawId: encode(this.id), type: "public-key", clientExtensionResults: {}, response };
  }

  create({ challenge, rp, user }, origin) {
    this.userHandle = user.id;
    const { x, y } = this.keys.publicKey.export({ format: "jwk" });
    const coordinates = [x, y].map((value) => new Uint8Array(Buffer.from(value, "base64url")));
    const key = isoCBOR.encode(
      new Map([
        [1, 2],
        [3, -7],
        [-1, 1],
        [-2, coordinates[0]],
        [-3, coordinates[1]],
      ]),
    );
    const authData = new Uint8Array(
      Buffer.concat([this.#data(rp.id, HAS_CREDENTIAL), Buffer.alloc(16), Buffer.of(0, 32), this.id, key]),
    );
    return this.#credential({
      clientDataJSON: encode(JSON.stringify({ type: "webauthn.create", challenge, origin })),
      attestationObject: encode(isoCBOR.encode(new Map(Object.entries({ ...this.attestation, authData })))),
    });
  }

  get({ challenge, rpId }, origin) {
    const [clientData, data] = [JSON.stringify({ type: "webauthn.get", challenge, origin }), this.#data(rpId, 0)];
    const signature = sign("sha256", Buffer.concat([data, sha256(clientData)]), this.keys.privateKey);
    return this.#credential({
      clientDataJSON: encode(clientData),
      authenticatorData: encode(data),
      signature: encode(signature),
      userHandle: this.userHandle,
    });
  }
}
