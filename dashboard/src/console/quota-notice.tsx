import type { ReactNode } from "react";
import { Link } from "wouter";
import { callsResumeAt } from "../data/quota.ts";
import { useSession } from "../data/session.ts";
import { useStore } from "../data/store.ts";
import { buttonClass } from "../ui/button.tsx";
import { formatTime } from "../ui/format.ts";
import { Notice } from "../ui/states.tsx";
import { SuspendById } from "./stops.tsx";

/** What the server still allows once the day's calls are used up, the organization's or this agent's. */
export function QuotaNotice(): ReactNode {
  const { can } = useSession();
  const resumeAt = useStore(callsResumeAt);
  if (resumeAt === undefined || resumeAt < Date.now()) return null;
  return (
    <div className="mb-5">
      <Notice tone="warn">
        <p>
          Today's API calls are used up, so some pages cannot be read until {formatTime(resumeAt)}. Stopping agents and
          paying still work.
        </p>
        <div className="mt-2 flex flex-wrap gap-2 text-ink empty:hidden">
          {can("agents:write", "org:admin") && <SuspendById small />}
          {can("org:admin") && can("agents:read") && (
            <Link href="/billing" className={buttonClass("plain", true)}>
              See the plans
            </Link>
          )}
        </div>
      </Notice>
    </div>
  );
}
