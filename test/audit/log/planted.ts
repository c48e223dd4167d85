/**
 * Adds events to the end of an organization's log, with a plain insert as any Worker's shipping has, so that a test
 * can have any metadata. Their hashes are not valid. The objects rebuild, and so take the new head.
 */
export async function plantEvents(stack, org, events) {
  const { sequence: head } = (await org.events()).at(-1);
  await stack.server.sql(
    `with planted as (
       insert into audit_events (organization_id, sequence, event_id, agent_id, actor_id, action, outcome, metadata,
                                 timestamp, previous_hash, hash)
       select $1, $2::int + n, gen_random_uuid(), (event ->> 'agentId')::uuid, event ->> 'actorId', event ->> 'action',
              coalesce(event ->> 'outcome', 'success'), event -> 'metadata',
              coalesce((event ->> 'timestamp')::timestamptz, now()), '', ''
       from jsonb_array_elements($3) with ordinality as events (event, n) returning sequence
     )
     update audit_chains set head_sequence = (select max(sequence) from planted) where organization_id = $1`,
    [org.id, head, JSON.stringify(events)],
  );
  await stack.wipeOrganizations();
  await org.refresh();
}

/** One event of each kind that has details to show, all involving `agentId`. `helperId` never authenticated. */
export function eventsWithDetails(agentId, helperId) {
  const own = { agentId, actorId: agentId };
  const chain = [agentId, helperId];
  const refusal = { route: "PATCH /api/v1/agents/{id}", reason: "insufficient_scope" };
  return [
    {
      ...own,
      action: "call.denied",
      outcome: "failure",
      metadata: { ...refusal, targetAgentId: helperId, actorChain: chain, unprovenActors: [helperId] },
    },
    {
      action: "quota.warning",
      metadata: { limitName: "maxCallsPerDay", limit: 500, current: 400, topAgentId: agentId },
    },
    {
      agentId,
      actorId: helperId,
      action: "agent.updated",
      metadata: { changes: { owner: { from: "ops", to: "risk" } }, actorChain: chain, unprovenActors: [helperId] },
    },
    { agentId, action: "auth.failed", outcome: "failure", metadata: { reason: "wrong_secret", count: 37 } },
    {
      ...own,
      action: "webhook.updated",
      metadata: { changes: { url: null }, chain: 7, count: 52, reason: {}, unprovenActors: 1 },
    },
  ];
}
