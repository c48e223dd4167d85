import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { must } from "./client.ts";

export const JWT_BEARER = "urn:ietf:params:oauth:grant-type:jwt-bearer";

/** An agent with trust rules. */
export async function newWorkloadAgent(org, ...rules) {
  const agent = await org.newAgent(["agents:read"]);
  const path = `agents/${agent.agentId}/trust-rules`;
  const add = (rule) => org.admin.post(path, rule);
  const added = [];
  for (const rule of rules) added.push(await must(201, add(rule)));
  const logIn = async (assertion) =>
    org.server.call("POST", "token", {
      form: { grant_type: JWT_BEARER, client_id: agent.agentId, assertion: await assertion },
    });
  const check = async (token) => must(200, org.admin.post(`${path}/check`, { token: await token }));
  return { ...agent, path, rules: added, add, logIn, check };
}

/** A self-signed certificate for the key, as `x5c` has it. */
export function certificateOf({ privateKey }) {
  const folder = mkdtempSync(path.join(tmpdir(), "agentidp-certificate-"));
  try {
    const file = path.join(folder, "key.pem");
    writeFileSync(file, privateKey.export({ type: "pkcs8", format: "pem" }));
    const flags = ["-x509", "-key", file, "-subj", "/CN=issuer", "-outform", "DER"];
    return execFileSync("openssl", ["req", ...flags]).toString("base64");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
