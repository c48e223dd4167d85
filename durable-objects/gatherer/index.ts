import { DurableObject } from "cloudflare:workers";
import { SECOND } from "../../core/time.ts";
import type { OrganizationsBinding } from "../organization-client/index.ts";
import { LARGEST_BATCH, type Admitting, type BatchAnswer, type Organization } from "../organization/index.ts";

/** What all of an organization's gatherers together send its object. The rest of its 1,000 is for all other calls. */
const CALLS_PER_SECOND = 600;

interface Gathering {
  batch: Admitting[];
  calls: number;
  answer: PromiseWithResolvers<BatchAnswer>;
}

/**
 * Gathers a hot organization's admissions from many isolates into few calls to its object. It decides nothing and
 * stores nothing, and a request only joins a call that is still to be sent, so every guarantee stays the object's.
 */
export class Gatherer extends DurableObject<OrganizationsBinding> {
  #open: Gathering | undefined;
  #sentAt = 0;

  /** Makes it exist near its caller. */
  place(): void {}

  /** `gatherers` is how many of them the caller believes there are, which sets the pace of each. */
  async admitMany(handle: string, batch: Admitting[], gatherers: number): Promise<BatchAnswer> {
    if (this.#open && this.#open.batch.length + batch.length > LARGEST_BATCH) this.#send(handle, this.#open);
    const gathering = (this.#open ??= this.#begin(handle, gatherers));
    const first = gathering.batch.push(...batch) - batch.length;
    gathering.calls++;
    const answer = await gathering.answer.promise;
    return { answers: answer.answers.slice(first, first + batch.length), gatherers: answer.gatherers };
  }

  #begin(handle: string, gatherers: number): Gathering {
    const gathering: Gathering = { batch: [], calls: 0, answer: Promise.withResolvers() };
    const dueAt = this.#sentAt + Math.ceil((gatherers * SECOND) / CALLS_PER_SECOND);
    setTimeout(() => this.#send(handle, gathering), Math.max(0, dueAt - Date.now()));
    return gathering;
  }

  #send(handle: string, gathering: Gathering): void {
    if (this.#open !== gathering) return;
    this.#open = undefined;
    this.#sentAt = Date.now();
    const organization = this.env.ORGANIZATIONS.getByName(handle) as unknown as Organization;
    organization.admitMany(gathering.batch, gathering.calls).then(gathering.answer.resolve, gathering.answer.reject);
  }
}
