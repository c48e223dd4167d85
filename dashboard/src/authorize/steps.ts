// What the server tells the page at the authorization endpoint to do.
import type { AuthorizationStep } from "../../../sdk/typescript/src/index.ts";
import { hasCode, post } from "../sign-in/requests.ts";

export type Step = AuthorizationStep | { step: "sign-in"; isAgain: boolean };
export type Redirect = Extract<Step, { step: "redirect" }>;
export type Consent = Extract<Step, { step: "consent" }>;
export type Refused = Extract<Step, { step: "refused" }>;

/** It gives a code where consent is remembered, so it is no mere read. */
export async function reviewRequest(organizationId: string): Promise<Step> {
  try {
    return await post<AuthorizationStep>(organizationId, "authorize/review", { query: location.search });
  } catch (error) {
    const isAgain = hasCode(error, "SIGN_IN_AGAIN");
    if (isAgain || hasCode(error, "NOT_SIGNED_IN")) return { step: "sign-in", isAgain };
    throw error;
  }
}

export function sendDecision(organizationId: string, { state }: Consent, allow: boolean): Promise<Redirect> {
  return post(organizationId, "authorize/decision", { state, allow });
}
