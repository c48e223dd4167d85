import { DurableObject } from "cloudflare:workers";
import { asc, eq, gt } from "drizzle-orm";
import { readConfig } from "../../core/config.ts";
import type { VerifiedRange } from "../../core/database/audit-digests.ts";
import { connect } from "../../core/database/client.ts";
import { organizations } from "../../core/database/schema.ts";
import { describeError, log } from "../../core/log.ts";
import { DAY, HOUR, SECOND } from "../../core/time.ts";
import { checkFurther, type ChainProgress } from "./chain-checks.ts";
import {
  DEAD_LETTER,
  enforcesTls,
  hasNoDeadLetters,
  isEncryptedAtRest,
  rotatesSecrets,
  type Env,
  type Finding,
} from "./checks.ts";
import { RangeStore } from "./range-store.ts";

/** From best to worst. */
export const CONTROL_STATUSES = ["passing", "unknown", "failing"] as const;
type Status = (typeof CONTROL_STATUSES)[number];

export interface Control {
  id: string;
  name: string;
  status: Status;
  lastChecked: number | null;
  /** Why it is not passing. */
  reason?: string | undefined;
}

const AUDIT_INTEGRITY = "CC7.2";
const DEAD_LETTERS = "CC7.1";
const BROKEN_CHAIN = "An organization's audit chain is broken";

/** Those without `once` are checked for each organization. */
const CONTROLS = [
  { id: "CC6.1", name: "Encryption at Rest", once: isEncryptedAtRest },
  { id: "CC6.7", name: "TLS Enforcement", once: enforcesTls },
  { id: AUDIT_INTEGRITY, name: "Audit Log Integrity", failure: BROKEN_CHAIN },
  { id: "CC9.2", name: "Secrets Rotation", once: rotatesSecrets },
  { id: DEAD_LETTERS, name: "Webhook Dead-Letter Monitoring", failure: DEAD_LETTER },
];

/** A pass over all organizations, which may take many alarms. */
interface Pass {
  /** The last handle that is done. */
  after: string;
  worst: Record<string, Status>;
  /** Set while an organization's chain is partly checked. */
  chain?: (ChainProgress & { organizationId: string }) | undefined;
}

const INTERVAL_MS = 6 * HOUR;
const BELIEVED_MS = 2 * DAY;
const LONGEST_STEP_MS = 20 * SECOND;

type Verdict = Pick<Control, "status" | "reason">;

async function verdictOf(id: string, check: Promise<Finding>, organizationId?: string): Promise<Verdict> {
  try {
    const reason = await check;
    if (reason === true) return { status: "passing" };
    log({ level: "warn", event: "control.failing", id, organizationId, reason });
    return { status: "failing", reason };
  } catch (error) {
    log({ level: "warn", event: "control.unknown", id, organizationId, reason: describeError(error) });
    return { status: "unknown" };
  }
}

function asOfNow(last: (Verdict & { at: number }) | undefined): Verdict {
  if (!last) return { status: "unknown", reason: "It has not run yet" };
  if (Date.now() - last.at >= BELIEVED_MS) return { status: "unknown", reason: "It has not run for two days" };
  const { status, reason } = last;
  if (status === "passing") return { status };
  return { status, reason: status === "unknown" ? "It could not run, and the server's log says why" : reason };
}

/** Runs the compliance controls on a schedule. There is one such object. */
export class ComplianceChecks extends DurableObject<Env> {
  readonly #ranges = new RangeStore(this.ctx.storage.sql);
  #stepping: Promise<void> | undefined;

  async read(): Promise<Control[]> {
    const { storage } = this.ctx;
    await this.#keepScheduled();
    return CONTROLS.map(({ id, name }) => {
      const last = storage.kv.get<Verdict & { at: number }>(`control/${id}`);
      return { id, name, ...asOfNow(last), lastChecked: last?.at ?? null };
    });
  }

  /** What the last pass found in an organization's whole chain, unless that is too long ago. */
  async lastChainCheck(organizationId: string): Promise<ChainProgress | undefined> {
    await this.#keepScheduled();
    const last = this.ctx.storage.kv.get<ChainProgress>(`chain/${organizationId}`);
    return last && Date.now() - last.startedAt < BELIEVED_MS ? last : undefined;
  }

  /** Lets a report check by digest what the passes have verified. */
  verifiedRanges(organizationId: string, after: number): VerifiedRange[] {
    return this.#ranges.after(organizationId, after);
  }

  async runNow(): Promise<Control[]> {
    await this.#stepping;
    await this.alarm();
    return this.read();
  }

  override alarm(): Promise<void> {
    return (this.#stepping ??= this.#step().finally(() => (this.#stepping = undefined)));
  }

  /** The schedule starts with the first call, which is made when an organization is created. */
  async #keepScheduled(): Promise<void> {
    const { storage } = this.ctx;
    if (!this.#stepping && (await storage.getAlarm()) === null) await storage.setAlarm(Date.now());
  }

  async #step(): Promise<void> {
    const { storage } = this.ctx;
    const config = readConfig(this.env);
    if (!config.COMPLIANCE_ENABLED) return;
    // The next alarm is set first, in case this step is cut short.
    await storage.setAlarm(Date.now() + INTERVAL_MS);
    const underWay = storage.kv.get<Pass>("pass");
    const pass = underWay ?? { after: "", worst: {} };
    if (!underWay) {
      for (const { id, once } of CONTROLS) if (once) this.#conclude(id, await verdictOf(id, once(config, this.env)));
    }
    const { status: isDone } = await verdictOf(
      "organizations",
      this.#visitSome(pass).then(() => true as const),
    );
    if (isDone === "passing" && storage.kv.get("pass")) return storage.setAlarm(Date.now());

    storage.kv.delete("pass");
    for (const { id, once, failure } of CONTROLS)
      if (!once) this.#conclude(id, { status: worseOf(pass.worst[id], isDone), reason: failure });
  }

  /** Leaves the pass in storage if there is more to visit. */
  async #visitSome(pass: Pass): Promise<void> {
    const config = readConfig(this.env);
    const { kv } = this.ctx.storage;
    for (const deadline = Date.now() + LONGEST_STEP_MS; Date.now() < deadline;) {
      // A partly checked organization is found by its id, since a new one may now come before it in the order.
      const { organizationId, handle } = organizations;
      const [next] = await connect(config)
        .select({ organizationId, handle })
        .from(organizations)
        .where(pass.chain ? eq(organizationId, pass.chain.organizationId) : gt(handle, pass.after))
        .orderBy(asc(handle))
        .limit(1);
      if (!next) return void kv.delete("pass");
      await this.#visit(pass, next.organizationId);
      if (!pass.chain) pass.after = next.handle;
      kv.put("pass", pass);
    }
  }

  /** One step through the organization's chain and, with the last of them, its other checks. */
  async #visit(pass: Pass, organizationId: string): Promise<void> {
    const config = readConfig(this.env);
    const note = async (id: string, check: Promise<Finding>): Promise<void> => {
      pass.worst[id] = worseOf(pass.worst[id], (await verdictOf(id, check, organizationId)).status);
    };
    const step = checkFurther(config, this.env, organizationId, pass.chain, this.#ranges.of(organizationId));
    pass.chain = undefined;
    await note(
      AUDIT_INTEGRITY,
      step.then((progress) => {
        if (progress.status === "intact-so-far") pass.chain = { ...progress, organizationId };
        else this.ctx.storage.kv.put(`chain/${organizationId}`, progress);
        return progress.status !== "broken" || BROKEN_CHAIN;
      }),
    );
    if (!pass.chain) await note(DEAD_LETTERS, hasNoDeadLetters(config, this.env, organizationId));
  }

  #conclude(id: string, verdict: Verdict): void {
    this.ctx.storage.kv.put(`control/${id}`, { ...verdict, at: Date.now() });
  }
}

function worseOf(one: Status | undefined, other: Status): Status {
  return CONTROL_STATUSES.findLast((status) => status === one || status === other) ?? other;
}
