// RFC 7591.
import * as z from "zod";
import { newClientSecret, sha256Hex } from "../../../core/crypto/secrets.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { jsonObject, organizationIdParams } from "../../../core/input/fields.ts";
import { unixSeconds } from "../../../core/time.ts";
import { oauthRefusal } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { keysIn, nameIn, redirectUrisIn } from "./metadata.ts";
import { encodeClientId, LONGEST_CLIENT_ID } from "./registered.ts";

const SECRET_METHODS = ["client_secret_basic", "client_secret_post"];

const registeredClient = z
  .object({
    client_id: described(
      z.string(),
      "The id to send in authorization and token requests. It encodes the registration, so it can be long",
      "example-client",
    ),
    client_id_issued_at: described(z.int(), "When the client was registered, in seconds since 1970", 1772443800),
    client_secret: described(
      z.string().optional(),
      "Shown only this once, and only if `client_secret_basic` or `client_secret_post` was asked for",
      EXAMPLE.secret,
    ),
    client_secret_expires_at: described(
      z.literal(0).optional(),
      "Always 0, since the secret does not expire. It is absent if there is no secret",
      0,
    ),
    client_name: described(
      z.string().optional(),
      "The name that the consent page shows. It is absent if no usable one was sent",
      "Example App",
    ),
    redirect_uris: described(z.array(z.string()), "Those of the redirect URIs that were sent that can be used", [
      EXAMPLE.redirectUri,
    ]),
    token_endpoint_auth_method: described(
      z.string(),
      "How the client authenticates: `none`, `client_secret_basic`, `client_secret_post` or `private_key_jwt`",
      "none",
    ),
    grant_types: described(z.array(z.string()), "The grants that the client may use, whichever it asked for", [
      "authorization_code",
      "refresh_token",
    ]),
    response_types: described(
      z.array(z.string()),
      "What the authorization endpoint gives the client, which is always a code",
      ["code"],
    ),
    jwks_uri: described(
      z.string().optional(),
      "Where the client's public keys are. It is present only for `private_key_jwt`",
      "https://app.example.com/jwks.json",
    ),
    id_token_signed_response_alg: described(
      z.string().optional(),
      "The algorithm that signs the client's ID tokens",
      "RS256",
    ),
  })
  .meta({ id: "RegisteredClient" });

export const register = route({
  method: "POST",
  path: "/o/{id}/register",
  operationId: "registerClient",
  summary: "Register a client for the authorization code flow (RFC 7591)",
  description:
    "Nothing is stored, and the client gets nothing until a person consents. Metadata that cannot be used is dropped.",
  access: "public",
  params: organizationIdParams,
  body: described(jsonObject, "The client's metadata (RFC 7591 §2). Only `redirect_uris` is required", {
    client_name: "Example App",
    redirect_uris: [EXAMPLE.redirectUri],
  }),
  status: 201,
  response: registeredClient,
  errorFormat: "oauth",
  errors: { 400: ["invalid_request", "invalid_redirect_uri", "invalid_client_metadata"] },
  async handle(context, { body }) {
    const [name, redirectUris, keys] = [nameIn(body), redirectUrisIn(body), keysIn(body)];
    if (redirectUris.length === 0)
      throw oauthRefusal(
        "invalid_redirect_uri",
        "redirect_uris needs an https URL, an http URL on loopback, or an app's own scheme",
      );
    const asked = body["token_endpoint_auth_method"];
    const secret =
      typeof asked === "string" && SECRET_METHODS.includes(asked)
        ? { method: asked, value: newClientSecret() }
        : undefined;
    const jwksUri = asked === "private_key_jwt" && keys && "jwksUri" in keys ? keys.jwksUri : undefined;
    const { algorithm } = (await currentKeys(context)).signing;
    // RFC 7591 §3.2.1: an algorithm that no key signs with is replaced, and the answer says so.
    const idTokenAlgorithm =
      algorithm !== "RS256" && body["id_token_signed_response_alg"] === algorithm ? undefined : "RS256";
    const clientId = encodeClientId({
      name,
      redirectUris,
      secretDigest: secret && sha256Hex(secret.value),
      jwksUri,
      idTokenAlgorithm,
    });
    if (clientId.length > LONGEST_CLIENT_ID)
      throw oauthRefusal(
        "invalid_client_metadata",
        "The name and the redirect_uris may together have about 1,300 characters",
      );
    return {
      client_id: clientId,
      client_id_issued_at: unixSeconds(Date.now()),
      ...(secret && { client_secret: secret.value, client_secret_expires_at: 0 as const }),
      client_name: name,
      redirect_uris: redirectUris,
      token_endpoint_auth_method: secret?.method ?? (jwksUri ? "private_key_jwt" : "none"),
      grant_types: ["authorization_code", "refresh_token"],
      response_types: ["code"],
      jwks_uri: jwksUri,
      id_token_signed_response_alg: idTokenAlgorithm ?? algorithm,
    };
  },
});
