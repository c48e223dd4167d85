// An object's limit is the number of calls, not the work in them. So an isolate's admissions for one organization share
// a call, and a hot organization's go through gatherers. A request only joins a call that is still to be sent, so it is
// decided after it began, and a stop that had answered by then holds for it.
import { ApiError, unavailable } from "../../core/errors.ts";
import { MINUTE, SECOND, within } from "../../core/time.ts";
import {
  gathererName,
  LARGEST_BATCH,
  type Admitting,
  type Answer,
  type BatchAnswer,
  type Heat,
  type Organization,
  type Ticket,
} from "../../durable-objects/organization/index.ts";
import type { Context } from "../http/context.ts";
import { callObject } from "./calls.ts";

/** A request that follows another this closely waits for company. Any other goes at once, alone. */
const BUSY_WITHIN_MS = 5;

/** One turn of the event loop, in which the requests that have already arrived come in. */
const COMPANY_WAIT_MS = 0;

/** A batch that is still open after this long has lost its sender. */
const LONGEST_OPEN_MS = SECOND;

/** The object answers a batch at once, with tickets for what takes long. */
const LONGEST_BATCH_WAIT_MS = 10 * SECOND;

/**
 * In characters of JSON. A call takes 32 MiB, and in one a character can take over four bytes. So a batch of larger
 * requests, which anyone can send, would fail for all who are in it.
 */
const LARGEST_SHARED_REQUEST = 32 * 1024;

/** An isolate that sees an organization less often than this asks its object directly. */
const HEAT_BELIEVED_MS = 5 * MINUTE;

/** An object that is overloaded cannot say how many it needs. */
const GATHERERS_FOR_OVERLOAD = 8;

/** Anyone can make up handles. */
const MOST_REMEMBERED = 2_000;

/** Plain values only: an I/O object belongs to the request that made it. */
interface Batch {
  openedAt: number;
  requests: Admitting[];
  waiters: { resolve(answer: Answer | Ticket | undefined): void; reject(error: unknown): void }[];
}

const lanes = new Map<string, { calledAt: number; open?: Batch | undefined }>();
const hot = new Map<string, { gatherers: number; until: number }>();

function gatherersFor({ config }: Context, handle: string, now: number): number {
  const known = hot.get(handle);
  return known && now < known.until ? known.gatherers : Number(config.GATHER_ABOVE_CALLS_PER_SECOND === 0);
}

function noteHeat(handle: string, { gatherers }: Heat): void {
  if (!gatherers) return void hot.delete(handle);
  if (hot.size >= MOST_REMEMBERED) hot.clear();
  hot.set(handle, { gatherers, until: Date.now() + HEAT_BELIEVED_MS });
}

/** After any other fault the next call goes straight to the object, since the fault may have been a gatherer's. */
async function learningFrom<T extends Heat>(handle: string, call: Promise<T>): Promise<T> {
  try {
    const answer = await call;
    noteHeat(handle, answer);
    return answer;
  } catch (error) {
    const isOverloaded = error instanceof ApiError && error.options.reason?.endsWith(" overloaded");
    const gatherers = Math.max(GATHERERS_FOR_OVERLOAD, hot.get(handle)?.gatherers ?? 0);
    noteHeat(handle, isOverloaded ? { gatherers } : {});
    throw error;
  }
}

function admitAlone(object: Organization, { kind, request }: Admitting): Promise<Answer & Heat> {
  if (kind === "token") return object.admitTokenRequest(request);
  return kind === "call" ? object.admitCall(request) : object.admitClientRequest(request.organizationId, request);
}

function sendAlone(context: Context, handle: string, admitting: Admitting): Promise<Answer> {
  const call = callObject(context, "ORGANIZATIONS", handle, (object) => admitAlone(object, admitting));
  return learningFrom(handle, call);
}

function callWith(context: Context, handle: string, requests: Admitting[]): Promise<BatchAnswer> {
  const gatherers = gatherersFor(context, handle, Date.now());
  if (gatherers === 0) return callObject(context, "ORGANIZATIONS", handle, (object) => object.admitMany(requests));
  const name = gathererName(handle, Math.floor(Math.random() * gatherers));
  return callObject(context, "GATHERERS", name, (gatherer) => gatherer.admitMany(handle, requests, gatherers));
}

/** It is never sent twice: an answer that is lost does not mean that nothing was decided. */
async function sendBatch(context: Context, handle: string, batch: Batch): Promise<void> {
  await scheduler.wait(COMPANY_WAIT_MS);
  const lane = lanes.get(handle);
  if (lane?.open === batch) lane.open = undefined;
  try {
    const { answers } = await learningFrom(handle, callWith(context, handle, batch.requests));
    batch.waiters.forEach((waiter, index) => waiter.resolve(answers[index]));
  } catch (error) {
    for (const waiter of batch.waiters) waiter.reject(error);
  }
}

/** Each request has a timer of its own, since the one that sends the batch can be ended at any moment. */
async function waitIn(batch: Batch, admitting: Admitting): Promise<Answer | Ticket> {
  const waiter = Promise.withResolvers<Answer | Ticket | undefined>();
  batch.requests.push(admitting);
  batch.waiters.push(waiter);
  const answer = await within(LONGEST_BATCH_WAIT_MS, waiter.promise);
  if (answer && answer !== "timeout") return answer;
  throw unavailable("ORGANIZATIONS shared call was not answered");
}

export async function sendAdmission(context: Context, handle: string, admitting: Admitting): Promise<Answer> {
  const now = Date.now();
  if (lanes.size >= MOST_REMEMBERED) lanes.clear();
  const lane = lanes.get(handle) ?? { calledAt: 0 };
  const isBusy = now - lane.calledAt <= BUSY_WITHIN_MS;
  lanes.set(handle, Object.assign(lane, { calledAt: now }));

  const isShared = isBusy || lane.open !== undefined || gatherersFor(context, handle, now) > 0;
  if (!isShared || JSON.stringify(admitting).length > LARGEST_SHARED_REQUEST)
    return sendAlone(context, handle, admitting);

  let batch = lane.open;
  if (!batch || batch.requests.length >= LARGEST_BATCH || now - batch.openedAt > LONGEST_OPEN_MS) {
    batch = lane.open = { openedAt: now, requests: [], waiters: [] };
    // The others depend on it, so it goes on if this request's client hangs up.
    context.execution.waitUntil(sendBatch(context, handle, batch));
  }
  const answer = await waitIn(batch, admitting);
  return "ticket" in answer
    ? callObject(context, "ORGANIZATIONS", handle, (object) => object.collect(answer.ticket))
    : answer;
}
