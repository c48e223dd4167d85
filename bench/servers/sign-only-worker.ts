// The ceiling: it signs a token with AgentIdP's claims, and checks, counts and records nothing.
import { Hono } from "hono";
import { exportJWK, importPKCS8, SignJWT } from "jose";

const KEY_ID = "sign-only";
const AGENT_ID = "00000000-0000-8000-8000-000000000000";
const LIFETIME_SECONDS = 3600;

const app = new Hono();
let signingKey;

const importKey = (env) => importPKCS8(env.JWT_PRIVATE_KEY, env.JWT_ALGORITHM, { extractable: true });

app.post("/token", async (context) => {
  const { env } = context;
  signingKey ??= await importKey(env);
  const scope = new URLSearchParams(await context.req.text()).get("scope");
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
