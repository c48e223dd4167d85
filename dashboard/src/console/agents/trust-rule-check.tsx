import { SearchCheck } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { TrustRuleCheck } from "../../../../sdk/typescript/src/index.ts";
import { useSession } from "../../data/session.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { AreaField, Form, type Values } from "../../ui/form.tsx";
import { Notice } from "../../ui/states.tsx";
import { Mono } from "../../ui/values.tsx";

function Result({ check: { matches, problems, rules } }: { check: TrustRuleCheck }): ReactNode {
  return (
    <>
      <Notice tone={matches ? "good" : "warn"}>
        {[matches ? "The token logs the agent in" : "The token is refused", ...problems].join(". ")}.
      </Notice>
      {rules.map(({ ruleId, subject, reasons, warnings = [] }) => (
        <div key={ruleId} className="grid gap-1 rounded-lg border px-3.5 py-2.5 wrap-anywhere">
          <Mono>{subject}</Mono>
          {[...(reasons.length > 0 ? reasons : ["This rule matches"]), ...warnings].map((line) => (
            <p key={line}>{line}.</p>
          ))}
        </div>
      ))}
    </>
  );
}

function Checking({ agentId, onClose }: { agentId: string; onClose: () => void }): ReactNode {
  const { client } = useSession();
  const [check, setCheck] = useState<TrustRuleCheck>();
  async function submit(values: Values): Promise<void> {
    setCheck(undefined);
    setCheck(await client.trustRules.check(agentId, values.text("token")));
  }
  return (
    <Dialog title="Check a workload's token" wide onClose={onClose}>
      <Form submitLabel="Check" onCancel={onClose} onSubmit={submit}>
        <AreaField name="token" label="Token" mono hint="It logs no one in, and may have expired." />
        {check && <Result check={check} />}
      </Form>
    </Dialog>
  );
}

export function CheckToken({ agentId }: { agentId: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button small icon={SearchCheck} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Check a token
      </Button>
      {isOpen && <Checking agentId={agentId} onClose={() => setOpen(false)} />}
    </>
  );
}
