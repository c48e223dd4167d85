import { sha256Hex } from "../../../../core/crypto/secrets.ts";
import { oauthRefusal } from "../../../http/refusals/index.ts";
import type { Grant } from "./grant.ts";

/** CIBA §10.1, in poll mode. */
export const ciba: Grant = {
  type: "urn:openid:params:grant-type:ciba",
  needsOwnIssuer: true,
  prepare(_context, { auth_req_id: id }) {
    if (id === undefined) throw oauthRefusal("invalid_request", "auth_req_id is required");
    return { type: "ciba", digest: sha256Hex(id) };
  },
};
