import { describeCall } from "../rig/ledger.ts";

/**
 * Works out from the audit log alone what the organization must look like, and whether each token and introspection
 * was right at its place in the log. `endedAt` and `stoppedAt` are when the call that did it began.
 */
export function replay(events, callOf) {
  const agents = new Map();
  const credentials = new Map();
  /** Keys and trust rules that have not been removed. */
  const logins = new Map();
  /** By the id of the call that made them. */
  const secrets = new Map();
  const tokens = new Map();
  const violations = [];
  const isLive = (token) => tokens.has(token.jti) && tokens.get(token.jti).endedAt === undefined;
  const mayHaveToken = ({ secret, body }, { status, scopes }) =>
    status === "active" &&
    secrets.get(secret.madeBy)?.endedAt === undefined &&
    (body?.scope?.split(" ") ?? []).every((scope) => scopes.includes(scope));

  for (const event of events) {
    const { action, agentId, metadata } = event;
    const call = callOf(event);
    const agent = agents.get(agentId) ?? {};
    const credential = credentials.get(metadata.credentialId) ?? {};
    const end = (thing) => thing && (thing.endedAt ??= call?.startedAt ?? 0);
    const endAgentTokens = () => agent.tokens?.forEach(end);
    const newSecret = () => secrets.set(event.userAgent, {}).get(event.userAgent);

    switch (action) {
      case "agent.created":
        agents.set(agentId, { status: "active", scopes: metadata.scopes, tokens: [] });
        break;
      case "agent.updated": {
        const { scopesAdded = [], scopesRemoved = [] } = metadata;
        agent.scopes = [...(agent.scopes ?? []).filter((scope) => !scopesRemoved.includes(scope)), ...scopesAdded];
        if (scopesRemoved.length > 0) endAgentTokens();
        break;
      }
      case "agent.suspended":
      case "agent.decommissioned":
        agent.status = action.slice("agent.".length);
        agent.stoppedAt ??= call?.startedAt;
        endAgentTokens();
        break;
      case "agent.reactivated":
        agent.status = "active";
        break;
      case "agent.tokens_revoked":
        endAgentTokens();
        break;
      case "person.suspended":
        [...tokens.values()].filter(({ person }) => person === metadata.person).forEach(end);
        break;
      case "organization.rebuilt":
        tokens.forEach(end);
        break;
      case "credential.generated":
        credentials.set(metadata.credentialId, { status: "active", secret: newSecret() });
        break;
      case "credential.rotated":
        end(credential.secret);
        credential.secret = newSecret();
        break;
      case "credential.revoked":
        credential.status = "revoked";
        // A decommissioned agent's secret is still recognized, so that its holder can be told why it is refused.
        if (metadata.reason !== "decommissioned") end(credential.secret);
        break;
      case "key.added":
      case "trust_rule.added":
        logins.set(metadata.keyId ?? metadata.ruleId, newSecret());
        break;
      case "key.removed":
      case "trust_rule.removed":
        end(logins.get(metadata.keyId ?? metadata.ruleId));
        logins.delete(metadata.keyId ?? metadata.ruleId);
        break;
      case "token.issued":
        agent.tokens?.push(tokens.set(metadata.jti, { person: metadata.chain?.[0] }).get(metadata.jti));
        if (call?.secret && !mayHaveToken(call, agent)) {
          violations.push(`came back: ${describeCall(call)} got a token on an authority that had ended`);
        }
        break;
      case "token.revoked":
        end(tokens.get(metadata.jti));
        break;
      case "token.introspected":
        if (call?.outcome === "acknowledged" && call.body.active !== isLive(call.token)) {
          const reason = call.body.active ? "came back" : "token lost";
          violations.push(`${reason}: ${describeCall(call)} answered active = ${call.body.active}`);
        }
        break;
    }
  }
  return { agents, credentials, logins, secrets, tokens, isLive, violations };
}
