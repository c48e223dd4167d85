import { Download } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { AgentIdPClient, Query } from "../../../../sdk/typescript/src/index.ts";
import { newClient, useSession } from "../../data/session.ts";
import { formatNumber } from "../../ui/format.ts";
import { Notice } from "../../ui/states.tsx";
import { ActionButton, ActionDialog } from "../actions.tsx";

/** What a tab can be trusted to hold. */
const MOST_EVENTS = 100_000;
/** A long export meets the rate limit, and sits out its minute. */
const PATIENCE = { maxRetries: 4, maxRetryWaitMs: 130_000 };

function save(name: string, parts: string[]): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob(parts)),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Tells a long export that its dialog was closed. */
function WhileOpen({ onClose }: { onClose: () => void }): null {
  const first = useRef(onClose);
  useEffect(() => first.current, []);
  return null;
}

export function ExportEvents({ filters, total }: { filters: Query<"listAuditEvents">; total: number }): ReactNode {
  const [count, setCount] = useState<number>();
  const closings = useRef(0);
  const { clientOptions } = useSession();
  async function run(): Promise<void> {
    const { audit } = newClient({ ...clientOptions, ...PATIENCE });
    if (total > MOST_EVENTS)
      throw new Error("That is too many for a browser. Narrow the filters, or use: agentidp audit export");
    const startedAt = closings.current;
    const lines: string[] = [];
    try {
      for await (const event of audit.export(filters)) {
        if (closings.current !== startedAt) return;
        if (lines.push(`${JSON.stringify(event)}\n`) % 100 === 0) setCount(lines.length);
      }
    } finally {
      setCount(undefined);
    }
    save("audit-log.ndjson", lines);
  }
  return (
    <ActionDialog label="Export" icon={Download} title={`Export ${formatNumber(total)} events`} run={run}>
      <WhileOpen onClose={() => closings.current++} />
      <p>
        The file has the events that match the filters, one on each line, oldest first. It takes{" "}
        {formatNumber(Math.floor(total / 100) + 1)} of the day's calls. An export without filters can be checked against
        a checkpoint, with <code className="text-xs">agentidp audit verify</code>.
      </p>
      {count !== undefined && <Notice tone="accent">Read {formatNumber(count)} so far.</Notice>}
    </ActionDialog>
  );
}

export function SaveCheckpoint(): ReactNode {
  async function run({ audit }: AgentIdPClient): Promise<void> {
    const checkpoint = await audit.checkpoint();
    save(`checkpoint-${checkpoint.sequence}.json`, [
      JSON.stringify({ ...checkpoint, jwks: await audit.checkpointKeys() }, null, 2),
    ]);
  }
  return (
    <ActionButton
      label="Save checkpoint"
      done="Keep the checkpoint where this server's operator cannot change it."
      run={run}
    />
  );
}
