import type { Config } from "../../core/config.ts";
import { ApiError, invalidField } from "../../core/errors.ts";
import { urlProblem } from "../../core/outbound.ts";
import { isOurIssuer } from "../../core/tokens/issuers.ts";
import { sourceName } from "../../durable-objects/key-source/index.ts";
import type { Context } from "../http/context.ts";
import { callObject } from "../objects/calls.ts";

export function checkIssuer(config: Config, issuer: string): void {
  const problem = urlProblem(config, issuer);
  if (problem) throw invalidField("issuer", problem);
  // As a partner, this server's signature would vouch for revoked tokens, and for other organizations' tokens.
  if (isOurIssuer(config, issuer)) throw invalidField("issuer", "cannot be this server");
}

export async function checkKeySetLoads(context: Context, jwksUri: string): Promise<void> {
  const problem = urlProblem(context.config, jwksUri);
  if (problem) throw invalidField("jwks_uri", problem);
  const loaded = await callObject(context, "KEY_SOURCES", sourceName({ jwksUri }), (source) =>
    source.load({ jwksUri }),
  );
  if ("problem" in loaded) {
    throw new ApiError(400, "FEDERATION_PARTNER_ERROR", loaded.problem, {
      details: { field: "jwks_uri", reason: loaded.problem },
    });
  }
}
