import { handleOf } from "../../core/ids.ts";
import type { Answer, Organization } from "../organization/index.ts";

export interface CallOptions {
  /** A broken call is made again only if this is set: a lost reply does not mean that nothing happened. */
  idempotent?: boolean;
  locationHint?: DurableObjectLocationHint | undefined;
}

/** Calls one organization's object, and throws if it refuses. */
export type Ask = <T>(call: (organization: Organization) => Promise<Answer<T>>, options?: CallOptions) => Promise<T>;

export interface OrganizationsBinding {
  ORGANIZATIONS: DurableObjectNamespace;
}

/** For another object, which has no caller to explain a refusal to, and tries again by alarm. */
export function askFromObject(env: OrganizationsBinding, organizationId: string): Ask {
  return async (call) => {
    const answer = await call(env.ORGANIZATIONS.getByName(handleOf(organizationId)) as unknown as Organization);
    if (answer.ok) return answer;
    throw new Error(`The organization's object refused: ${"cause" in answer ? answer.cause : answer.reason}`);
  };
}
