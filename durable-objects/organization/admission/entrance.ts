// Where every request for a token, and every call's admission, comes in: alone, or in a batch.
import { describeError } from "../../../core/log.ts";
import { admitClientRequest } from "../grants/client-admission.ts";
import type { Lifecycle } from "../lifecycle.ts";
import {
  gathererName,
  type AdmissionKind,
  type Admissions,
  type Admitting,
  type Answer,
  type BatchAnswer,
  type Heat,
  type LoginRequest,
} from "../protocol/index.ts";
import type { Host } from "../state.ts";
import { admit, type Admission } from "./admit.ts";
import { Batches } from "./batches.ts";
import { callAdmission } from "./calls.ts";
import { refuseGuess } from "./guesses.ts";
import { HeatGauge } from "./heat.ts";
import { tokenAdmission } from "./issuance.ts";

export class Entrance {
  readonly batches = new Batches();
  readonly #host: Host;
  readonly #lifecycle: Lifecycle;
  readonly #gauge: HeatGauge;
  #placed = 0;

  constructor(host: Host, lifecycle: Lifecycle) {
    this.#host = host;
    this.#lifecycle = lifecycle;
    this.#gauge = new HeatGauge(host.config.GATHER_ABOVE_CALLS_PER_SECOND);
  }

  async admitOne<K extends AdmissionKind>(admitting: Admitting<K>): Promise<Answer<Admissions[K]["granted"]> & Heat> {
    const gatherers = this.#count(1);
    const answer = (await this.#decide(admitting as Admitting)) as Answer<Admissions[K]["granted"]> & Heat;
    return gatherers > 0 ? { ...answer, gatherers } : answer;
  }

  /** Each is decided by itself, in order, just as if it had come alone. `calls` is how many brought them together. */
  async admitMany(batch: Admitting[], calls: number): Promise<BatchAnswer> {
    const gatherers = this.#count(calls);
    return { answers: await this.batches.answer(batch.map((admitting) => this.#decide(admitting))), gatherers };
  }

  async #decide({ kind, request }: Admitting): Promise<Answer> {
    try {
      if (kind === "token") return await this.#logIn(request, tokenAdmission(request), request.issuerId);
      if (kind === "call") return await this.#logIn(request, callAdmission(request));
      const answer = await this.#lifecycle.useAs(request.organizationId, (state) => admitClientRequest(state, request));
      return !answer.ok && answer.reason === "unknown_organization" ? { ok: false, reason: "unknown_client" } : answer;
    } catch (error) {
      return { ok: false, reason: "fault", cause: describeError(error) };
    }
  }

  async #logIn<T>(request: LoginRequest, admission: Admission<T>, organizationId?: string): Promise<Answer<T>> {
    const answer = await this.#lifecycle.useAs<T>(organizationId, (state) => admit(state, request, admission));
    return !answer.ok && answer.reason === "unknown_organization"
      ? refuseGuess(this.#host.failedLogins, request.proof, "unknown_client")
      : answer;
  }

  /** Cloudflare puts an object near its first caller. So this one calls its gatherers first, and the extra hop is short. */
  #count(calls: number): number {
    const { ctx, env } = this.#host;
    const gatherers = this.#lifecycle.state ? this.#gauge.count(calls, Date.now()) : 0;
    for (; this.#placed < gatherers; this.#placed++) {
      const gatherer = env.GATHERERS.getByName(gathererName(ctx.id.name ?? "", this.#placed));
      void (gatherer as { place(): Promise<void> }).place().catch(() => undefined);
    }
    return gatherers;
  }
}
