// The ceiling: it signs a token with AgentIdP's claims, and checks, counts and records nothing. Asked to, it adds the
// least that a durable record or a webhook can cost, which is the floor for the rows that have those.
import { DurableObject } from "cloudflare:workers";
import { Hono } from "hono";
import { exportJWK, importPKCS8, SignJWT } from "jose";

const KEY_ID = "sign-only";
const AGENT_ID = "00000000-0000-8000-8000-000000000000";
const LIFETIME_SECONDS = 3600;

const app = new Hono();
let signingKey;
let webhookKey;

/** About the size of an audit event. */
const EVENT = "x".repeat(600);

export class Recorder extends DurableObject {
  record(event) {
    this.ctx.storage.kv.put("last", event);
  }
}

async function deliver(url, body) {
  const hmac = { name: "HMAC", hash: "SHA-256" };
  webhookKey ??= await crypto.subtle.generateKey(hmac, false, ["sign"]);
  const signature = await crypto.subtle.sign(hmac, webhookKey, new TextEncoder().encode(body));
  const headers = { "webhook-signature": new Uint8Array(signature).toBase64() };
  const response = await fetch(url, { method: "POST", headers, body });
  if (!response.ok) throw new Error(`The receiver answered ${response.status}`);
}

const importKey = (env) => importPKCS8(env.JWT_PRIVATE_KEY, env.JWT_ALGORITHM, { extractable: true });

app.post("/token", async (context) => {
  const { env } = context;
  signingKey ??= await importKey(env);
  const form = new URLSearchParams(await context.req.text());
  const scope = form.get("scope");
  if (form.has("object")) await env.RECORDERS.getByName(form.get("object")).record(crypto.randomUUID() + EVENT);
  if (form.has("webhook")) await deliver(form.get("webhook"), EVENT);
  const iat = Math.floor(Date.now() / 1000);
  const token = await new SignJWT({
    iss: env.OIDC_ISSUER,
    aud: env.OIDC_ISSUER,
    sub: AGENT_ID,
    client_id: AGENT_ID,
    scope,
    jti: crypto.randomUUID(),
    iat,
    exp: iat + LIFETIME_SECONDS,
    organization_id: AGENT_ID,
    epoch: 0,
  })
    .setProtectedHeader({ alg: env.JWT_ALGORITHM, typ: "at+jwt", kid: KEY_ID })
    .sign(signingKey);
  return context.json({ access_token: token, token_type: "Bearer", expires_in: LIFETIME_SECONDS, scope });
});

app.get("/jwks", async (context) => {
  const { kty, crv, x, y, n, e } = await exportJWK(await importKey(context.env));
  return context.json({ keys: [{ kty, crv, x, y, n, e, kid: KEY_ID }] });
});

export default app;
