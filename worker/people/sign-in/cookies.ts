import { parse, serialize } from "hono/utils/cookie";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { handleOf } from "../../../core/ids.ts";
import { SECOND } from "../../../core/time.ts";
import type { Context } from "../../http/context.ts";

type Purpose = "session" | "sso" | "connect";

const isHttps = ({ config }: Context): boolean => config.OIDC_ISSUER.startsWith("https:");

/** Organizations share this origin, so each has cookies of its own. `__Host-` keeps a sibling domain from setting them. */
function nameOf(context: Context, purpose: Purpose, organizationId: string): string {
  return `${isHttps(context) ? "__Host-" : ""}agentidp-${purpose}-${handleOf(organizationId)}`;
}

export function readCookie(context: Context, purpose: Purpose, organizationId: string): string | undefined {
  const name = nameOf(context, purpose, organizationId);
  return parse(context.request.headers.get("Cookie") ?? "", name)[name] || undefined;
}

/** `Strict` is enough even on the way back from a provider: that loads a static page, whose script then calls us. */
export function setCookie(
  context: Context,
  purpose: Purpose,
  organizationId: string,
  value: string,
  expiresAt: number,
): void {
  context.headers["Set-Cookie"] = serialize(nameOf(context, purpose, organizationId), value, {
    path: "/",
    httpOnly: true,
    secure: isHttps(context),
    sameSite: "Strict",
    maxAge: Math.max(0, Math.floor((expiresAt - Date.now()) / SECOND)),
  });
}

export function sessionDigestOf(context: Context, organizationId: string): string | undefined {
  const secret = readCookie(context, "session", organizationId);
  return secret && sha256Hex(secret);
}
