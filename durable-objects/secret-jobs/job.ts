import { NO_ORIGIN } from "../../core/audit/events.ts";
import type { Config } from "../../core/config.ts";
import { askFromObject, runChange, type Change, type OrganizationsBinding } from "../organization-client/index.ts";

/** What each job of the SecretJobs object works with. */
export interface Job {
  config: Config;
  env: OrganizationsBinding;
  organizationId: string;
}

/** Sets `endsNothing`, because no change that these jobs make bears on who may have a token. */
export function changeAsSystem<T>(
  { config, env, organizationId }: Job,
  change: Pick<Change<T>, "subject" | "plan">,
): Promise<T> {
  const author = { actorId: "system", ...NO_ORIGIN };
  return runChange(config, askFromObject(env, organizationId), author, {
    ...change,
    organizationId,
    endsNothing: true,
  });
}
