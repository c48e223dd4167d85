// RFC 7523 §2.1, for a workload that has its platform's token and no secret of ours.
import { hasHandle } from "../../../../core/ids.ts";
import { FOREIGN_TOKEN_PROBLEMS, readForeignToken } from "../../../../core/tokens/foreign-tokens.ts";
import { normalClientId, readClientProof } from "../../../auth/client-methods/index.ts";
import { oauthRefusal, refusalError } from "../../../http/refusals/index.ts";
import { checkHolder, type Grant } from "./grant.ts";

export const jwtBearer: Grant = {
  type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
  readProof(context, form) {
    const { assertion, client_id } = form;
    if (readClientProof(context, form))
      throw oauthRefusal("invalid_request", "This grant takes client_id, and no other client authentication");
    if (assertion === undefined || client_id === undefined)
      throw oauthRefusal("invalid_request", "client_id and assertion are required");
    const token = readForeignToken(assertion.trim());
    if (typeof token === "string") throw oauthRefusal("invalid_grant", `assertion ${FOREIGN_TOKEN_PROBLEMS[token]}`);
    const agentId = normalClientId(client_id);
    if (!hasHandle(agentId)) throw refusalError({ ok: false, reason: "no_trust_rule" });
    context.actorId = agentId;
    return { type: "workload", agentId, token };
  },
  prepare(_context, _form, { proof, possession }) {
    if (proof.type === "workload") checkHolder("assertion", proof.token.claims["cnf"], possession);
    return { type: "client_credentials" };
  },
};
