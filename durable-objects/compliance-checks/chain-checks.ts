import type { Config } from "../../core/config.ts";
import { SECOND } from "../../core/time.ts";
import {
  askFromObject,
  verifyChain,
  type OrganizationsBinding,
  type Verification,
  type VerifiedRanges,
} from "../organization-client/index.ts";

/** How far a scheduled check has come through one organization's chain, counted from its start. */
export type ChainProgress = Verification & { startedAt: number };

/** Some seconds of CPU, so that an alarm ends soon after its time is up. */
const EVENTS_PER_STEP = 100_000;
const RETRY_PAUSE_MS = SECOND / 2;

/** One step. It goes on from `last` if that stopped short of the head, and else from the first event. */
export async function checkFurther(
  config: Config,
  env: OrganizationsBinding,
  organizationId: string,
  last: ChainProgress | undefined,
  verified: VerifiedRanges,
): Promise<ChainProgress> {
  const soFar = last?.status === "intact-so-far" ? last : undefined;
  const startedAt = soFar?.startedAt ?? Date.now();
  const check = { after: soFar?.reached, step: Math.min(EVENTS_PER_STEP, config.AUDIT_CHECK_MAX_EVENTS), verified };
  const attempt = (): Promise<Verification> =>
    verifyChain(config, askFromObject(env, organizationId), organizationId, check);
  // A long chain takes thousands of queries, and one that fails must not cost all the steps before it.
  const again = (): Promise<Verification> => scheduler.wait(RETRY_PAUSE_MS).then(attempt);
  const result = await attempt().catch(again).catch(again);
  return { ...result, checkedCount: (soFar?.checkedCount ?? 0) + result.checkedCount, startedAt };
}
