// Runs inside workerd, in front of a copy of the production bundle, and counts what Cloudflare would bill.
/* global queueMicrotask, Response, URL */
import { DurableObject as UnmeteredObject } from "cloudflare:workers";

const meter = { counts: {}, clockOffset: 0, wrapped: new WeakSet(), catchUps: new WeakMap() };

function meterCount(unit, what, amount = 1) {
  if (amount === 0) return;
  const counts = (meter.counts[unit] ??= {});
  counts[what] = (counts[what] ?? 0) + amount;
}

// Folding the counters falls due with time, so the clock can be moved on.
const unshiftedNow = Date.now;
Date.now = () => unshiftedNow() + meter.clockOffset;

function meterWrap(target, method, wrapper) {
  const original = target[method].bind(target);
  target[method] = (...args) => wrapper(original, ...args);
}

function meterStorage(owner, storage) {
  meterWrap(storage.sql, "exec", (exec, statement, ...values) => {
    const cursor = exec(statement, ...values);
    const what = `${owner}: ${statement.match(/^\w+/)[0]} ${statement.match(/(?:from|into|update) (\w+)/)?.[1] ?? ""}`;
    // The cursor's counts are final once its caller has read it.
    queueMicrotask(() => {
      meterCount("rowsRead", what, cursor.rowsRead);
      meterCount("rowsWritten", what, cursor.rowsWritten);
    });
    return cursor;
  });
  // The runtime gives no counts for these, so each key is taken as one row.
  for (const [method, unit] of Object.entries({ get: "rowsRead", put: "rowsWritten", delete: "rowsWritten" })) {
    meterWrap(storage.kv, method, (call, key, ...rest) => {
      const result = call(key, ...rest);
      // Deleting a key that is not there writes nothing.
      if (method !== "delete" || result) meterCount(unit, `${owner}: ${method} ${key.split("/")[0]}`);
      return result;
    });
  }
  meterWrap(storage.kv, "list", (list, options) => {
    const entries = [...list(options)];
    meterCount("rowsRead", `${owner}: list`, entries.length);
    return entries;
  });
  meterWrap(storage, "setAlarm", (setAlarm, time) => {
    meterCount("rowsWritten", `${owner}: setAlarm`);
    const { clockOffset } = meter;
    // The runtime's clock is not moved, so an alarm that a skip has brought nearer is set again, uncounted.
    meter.catchUps.set(
      storage,
      () => clockOffset !== meter.clockOffset && meter.catchUps.delete(storage) && setAlarm(time - meter.clockOffset),
    );
    return setAlarm(time - clockOffset);
  });
  meterWrap(storage, "getAlarm", (getAlarm) => getAlarm().then((time) => time && time + meter.clockOffset));
}

/** The classes keep their inner methods private, so each call of a public one is a request. */
function meterMethods({ name: owner, prototype }) {
  if (meter.wrapped.has(prototype)) return;
  meter.wrapped.add(prototype);
  for (const name of Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor")) {
    const method = prototype[name];
    prototype[name] = function (...args) {
      meterCount(name === "alarm" ? "alarms" : "objectRequests", `${owner}: ${name}`);
      if (name === "alarm") meter.catchUps.delete(this.ctx.storage);
      else meter.catchUps.get(this.ctx.storage)?.();
      return method.apply(this, args);
    };
  }
}

export class MeteredObject extends UnmeteredObject {
  constructor(ctx, env) {
    super(ctx, env);
    meterMethods(new.target);
    meterStorage(new.target.name, ctx.storage);
  }
}

/** Adds `/meter`, which hands over the counts since its last call and can set the clock ahead. */
export function meteredWorker(worker) {
  return {
    fetch(request, env, context) {
      const { pathname, searchParams } = new URL(request.url);
      if (pathname !== "/meter") {
        meterCount("workerRequests", pathname);
        return worker.fetch(request, env, context);
      }
      meter.clockOffset = Number(searchParams.get("clockOffset") ?? meter.clockOffset);
      const { counts } = meter;
      meter.counts = {};
      return Response.json(counts);
    },
  };
}
