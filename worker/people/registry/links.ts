import type { Config } from "../../../core/config.ts";
import type { SignInLinkRecord } from "../../../core/database/people-records.ts";
import { newSignInSecret } from "../../../core/people/sign-in-secrets.ts";
import { DAY } from "../../../core/time.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import type { StopAuthor } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";
import type { SignInLink } from "./schemas.ts";

/** The secret is the URL's fragment, which a browser sends to no server, and so reaches no log. */
export function newLink(
  config: Config,
  organizationId: string,
  personId: string,
): { record: Omit<SignInLinkRecord, "kind">; shown: Omit<SignInLink, "kind"> } {
  const { secret, digest } = newSignInSecret(organizationId);
  const expiresAt = Date.now() + DAY;
  const signInUrl = `${organizationIssuer(config, organizationId)}/sign-in#${secret}`;
  return {
    record: { digest, personId, expiresAt },
    shown: { personId, signInUrl, signInUrlExpiresAt: new Date(expiresAt).toISOString() },
  };
}

export async function makeLink(
  context: Context,
  organizationId: string,
  personId: string,
  author: StopAuthor,
): Promise<SignInLink> {
  const { record, shown } = newLink(context.config, organizationId, personId);
  const { kind } = await askOrganization(context, organizationId, (object) => object.addSignInLink(record, author));
  return { ...shown, kind };
}
