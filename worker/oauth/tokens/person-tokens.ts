// Token requests of clients that act for people. Each costs one hop, as an agent's does.
import { ApiError } from "../../../core/errors.ts";
import { handleOf, hasHandle } from "../../../core/ids.ts";
import type { ClientTokenRequest, TokenGrant } from "../../../durable-objects/organization/index.ts";
import { readClientProof } from "../../auth/client-methods/index.ts";
import { readPossession } from "../../auth/dpop.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient } from "../../http/refusals/index.ts";
import { askAdmission, askClientAdmission } from "../../objects/admissions.ts";
import { joinByAssertion } from "../../people/sso/index.ts";
import { readOutsideClient } from "../clients/index.ts";
import { authorizationCode } from "./grants/authorization-code.ts";
import type { TokenRequestForm } from "./grants/grant.ts";
import { idJag } from "./grants/id-jag.ts";
import type { PersonGrantType } from "./grants/person-grant.ts";
import { refreshTokenGrant } from "./grants/refresh-token.ts";

export const PERSON_GRANTS = [authorizationCode, refreshTokenGrant, idJag];

export function findPersonGrant(form: TokenRequestForm): PersonGrantType | undefined {
  return PERSON_GRANTS.find((grant) => grant.type === form.grant_type && (grant.takes?.(form) ?? true));
}

export async function admitForPerson(
  context: Context,
  organizationId: string,
  type: PersonGrantType,
  form: TokenRequestForm,
  asked: Pick<ClientTokenRequest, "scopes" | "resources">,
): Promise<TokenGrant & { refreshToken: string | undefined }> {
  const outsider = readOutsideClient(context, form);
  const proof = outsider ? undefined : readClientProof(context, form);
  const clientId = outsider?.clientId ?? proof?.agentId;
  if (clientId === undefined)
    throw invalidClient("no_credentials", "Send a known client_id. An agent also sends its secret or an assertion");
  if (!hasHandle(organizationId) || (proof && handleOf(proof.agentId) !== handleOf(organizationId)))
    throw invalidClient("unknown_client");

  const possession = await readPossession(context);
  const { grant, refreshToken } = type.prepare(context, { organizationId, form, clientId, outsider, possession });
  const common = { ...asked, grant, possession, origin: context.origin };
  // Only an exchange can be answered with a provider's token.
  const admit = (): Promise<TokenGrant> =>
    proof
      ? (askAdmission(context, "token", { ...common, proof, issuerId: organizationId }) as Promise<TokenGrant>)
      : askClientAdmission(context, { ...common, organizationId, clientId, assertion: outsider?.assertion });

  const granted = await admit().catch(async (error: unknown) => {
    if (!(error instanceof ApiError) || error.options.reason !== "must_join" || grant.type !== "id_jag") throw error;
    await joinByAssertion(context, organizationId, grant.assertion.claims);
    return admit();
  });
  return { ...granted, refreshToken: refreshToken?.token };
}
