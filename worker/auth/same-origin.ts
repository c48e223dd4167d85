import { ApiError } from "../../core/errors.ts";
import type { Context } from "../http/context.ts";

/** A browser names the origin of the page behind every POST, and no page can forge that. SameSite lets siblings through. */
export function checkSameOrigin({ request, config }: Context): void {
  const { origin } = new URL(config.OIDC_ISSUER);
  if (request.headers.get("Origin") !== origin)
    throw new ApiError(403, "WRONG_ORIGIN", `People sign in only on this server's own pages, at ${origin}`);
}
