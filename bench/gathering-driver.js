// Runs inside workerd, in front of a copy of the production bundle. It stands in for many isolates, each of which
// sends few admissions at a time, and it signs nothing.
/* global Response, structuredClone, URL */

const driven = { objectCalls: 0 };

function countCalls({ prototype }) {
  const { admitMany } = prototype;
  prototype.admitMany = function (...args) {
    driven.objectCalls++;
    return admitMany.apply(this, args);
  };
}

async function drive(env, { handle, request, perCall, lanes, seconds, gatherers }) {
  const batch = Array.from({ length: perCall }, () => ({ kind: "token", request: structuredClone(request) }));
  const gatherer = () => env.GATHERERS.getByName(`${handle}/${Math.floor(Math.random() * gatherers)}`);
  const object = () => env.ORGANIZATIONS.getByName(handle);
  const totals = { answered: 0, errors: 0, delays: [] };
  const [callsBefore, startedAt] = [driven.objectCalls, Date.now()];
  async function lane() {
    for (let sentAt; (sentAt = Date.now()) < startedAt + seconds * 1000;) {
      const { answers } = await (gatherers
        ? gatherer().admitMany(handle, batch, gatherers)
        : object().admitMany(batch));
      for (const answer of answers) {
        const { ok } = answer.ticket ? await object().collect(answer.ticket) : answer;
        totals[ok ? "answered" : "errors"]++;
        if (answer.ticket) driven.objectCalls++;
      }
      totals.delays.push(Date.now() - sentAt);
    }
  }
  await Promise.all(Array.from({ length: lanes }, lane));
  return { ...totals, seconds: (Date.now() - startedAt) / 1000, objectCalls: driven.objectCalls - callsBefore };
}

export function drivenWorker(worker, Organization) {
  countCalls(Organization);
  return {
    async fetch(request, env, context) {
      if (new URL(request.url).pathname !== "/drive") return worker.fetch(request, env, context);
      return Response.json(await drive(env, await request.json()));
    },
  };
}
