/** The filters of `GET /audit`, as docs/reference/audit.md words them, for one event. */
export function matches(event, filters) {
  const { agentId, actorId, metadata } = event;
  const chains = [metadata.chain, metadata.actorChain].filter(Array.isArray).flat();
  const checks = {
    involving: (id) => [agentId, actorId, ...chains, metadata.targetAgentId, metadata.topAgentId].includes(id),
    jti: (id) => [metadata.jti, metadata.chainId, metadata.parentJti].includes(id),
    fromDate: (time) => event.timestamp >= time,
    toDate: (time) => event.timestamp <= time,
    after: (sequence) => event.sequence > sequence,
    page: () => true,
    limit: () => true,
  };
  return Object.entries(filters).every(([name, value]) => checks[name]?.(value) ?? event[name] === value);
}
