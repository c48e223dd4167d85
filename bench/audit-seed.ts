import { randomInt, randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import path from "node:path";
import { canonicalForm, chainHash } from "../core/audit/events.ts";
import { newEventId } from "../core/ids.ts";
import { getToken, makeMany } from "./calls.ts";
import { SCOPE } from "./workloads.ts";

const BATCH_SIZE = 5_000;
const RARE_EVENTS = 100;

const toColumn = (field) => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** Who is in a seeded log. `model` is a real `token.issued` event. */
function castOf(model, [lead, gateway, ...workers], total) {
  const [rare, absent, leadJti] = [randomUUID(), randomUUID(), randomUUID()];
  return { model, lead, gateway, workers, rare, absent, leadJti, rareEvery: Math.ceil(total / RARE_EVENTS) };
}

export function tokenIssued({ model }, agentId, metadata) {
  return { ...model, agentId, actorId: agentId, metadata: { ...model.metadata, jti: randomUUID(), ...metadata } };
}

/**
 * Of every 20 events, one is a worker's own login, good or failed. In the others the lead agent delegates to a worker
 * from one token, and the gateway introspects what the worker got. The rare agent is spread evenly, which is the
 * slowest way for it to be found.
 */
export function mixedEvents(cast) {
  const { model, lead, gateway, workers, rare, leadJti, rareEvery } = cast;
  let jti, chain;
  return (sequence) => {
    const worker = workers[randomInt(workers.length)];
    if (sequence % rareEvery === 0) return tokenIssued(cast, rare);
    if (sequence % 100 === 19) {
      const failure = { action: "auth.failed", outcome: "failure", metadata: { reason: "wrong_secret" } };
      return { ...model, ...failure, agentId: worker, actorId: null };
    }
    if (sequence % 20 === 19) return tokenIssued(cast, worker);
    if (sequence % 5 === 0 || !jti) {
      [jti, chain] = [randomUUID(), [lead, worker]];
      const metadata = { chainId: jti, parentJti: leadJti, delegateeId: worker, scope: SCOPE, chain };
      return { ...model, action: "delegation.created", agentId: lead, actorId: lead, metadata };
    }
    if (sequence % 5 === 1) return { ...tokenIssued(cast, chain[1], { jti, chain }), actorId: lead };
    const metadata = { jti, active: true, chain };
    return { ...model, action: "token.introspected", agentId: chain[1], actorId: gateway, metadata };
  };
}

/** What `draft` gives for each sequence number, with its own id and time, chained on to `head`. */
export function nextEvents(head, draft, count) {
  let last = head;
  return Array.from({ length: count }, () => {
    const sequence = last.sequence + 1;
    const { hash, previousHash, ...fields } = draft(sequence);
    const content = { ...fields, sequence, eventId: newEventId(sequence), timestamp: new Date().toISOString() };
    return (last = { ...content, previousHash: last.hash, hash: chainHash(last.hash, canonicalForm(content)) });
  });
}

/** Gives a function that inserts the events, so that encoding them need not be timed. */
export function prepareInsert(server, organizationId, events) {
  const columns = Object.keys(events[0]).map((field) => [field, toColumn(field)]);
  const rows = events.map((event) => {
    const row = { organization_id: organizationId };
    for (const [field, column] of columns) row[column] = event[field];
    return row;
  });
  const json = JSON.stringify(rows);
  return () =>
    server.sql("insert into audit_events select * from json_populate_recordset(null::audit_events, $1)", [json]);
}

/**
 * An organization whose log has `total` events: real ones for its agents, and then `mixedEvents`, written
 * straight into Postgres. Its object then rebuilds from empty storage, and so takes the chain's new head.
 */
export async function seedOrganization(server, total, agentCount) {
  const organization = await server.newOrganization();
  const { organizationId } = organization;
  const clients = await makeMany(agentCount, () => server.newAgent(organization));
  await makeMany(agentCount, (index) => getToken(server, clients[index], { scope: SCOPE }));
  let [head] = (await server.get(organization, "audit?limit=1")).data;
  await server.worker.kill();

  const cast = castOf(
    head,
    clients.map(({ agentId }) => agentId),
    total,
  );
  const draft = mixedEvents(cast);
  // The rebuild and the admin's next login add one event each.
  const seededThrough = total - 2;
  while (head.sequence < seededThrough) {
    const events = nextEvents(head, draft, Math.min(BATCH_SIZE, seededThrough - head.sequence));
    await prepareInsert(server, organizationId, events)();
    head = events.at(-1);
  }
  const moveHead = "update audit_chains set head_sequence = $2, head_hash = $3 where organization_id = $1";
  await server.sql(moveHead, [organizationId, head.sequence, head.hash]);
  // A log that had grown over time would have been vacuumed and written out long since.
  await server.sql("vacuum analyze audit_events, audit_mentions");
  await server.sql("checkpoint");

  rmSync(path.join(server.objectsDir, "Organization"), { recursive: true });
  await server.worker.start();
  organization.token = await getToken(server, organization.admin);
  await server.shipJournals();
  return { organization, clients, cast };
}
