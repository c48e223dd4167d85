// The audit log, Postgres's tables and the object's behaviour must tell one story.
import { verifierOf } from "../../../core/crypto/secrets.ts";
import { agentFields, must } from "../../support/client.ts";

const PROBES_AT_ONCE = 32;

const describeAgent = (agent) => (agent ? `${agent.status} with ${agent.scopes.toSorted().join(" ")}` : "missing");
const byKey = (rows, key) => new Map(rows.map((row) => [row[key], row]));
const allKeys = (...maps) => new Set(maps.flatMap((map) => [...map.keys()]));

async function* probeEach(items, probe) {
  for (let start = 0; start < items.length; start += PROBES_AT_ONCE) {
    const violations = await Promise.all(items.slice(start, start + PROBES_AT_ONCE).map(probe));
    yield* violations.filter(Boolean);
  }
}

export function* tablesAgree({ replayed, agents, credentials, logins, calls }) {
  const agentRows = byKey(agents, "agentId");
  for (const id of allKeys(agentRows, replayed.agents)) {
    const [stored, logged] = [agentRows.get(id), replayed.agents.get(id)].map(describeAgent);
    if (stored !== logged) yield `Postgres differs from the log: agent ${id} is ${stored}, not ${logged}`;
  }
  const credentialRows = byKey(credentials, "credentialId");
  for (const id of allKeys(credentialRows, replayed.credentials)) {
    const [stored, logged] = [credentialRows.get(id)?.status, replayed.credentials.get(id)?.status];
    if (stored !== logged) yield `Postgres differs from the log: credential ${id} is ${stored}, not ${logged}`;
  }
  const loginRows = byKey(logins, "id");
  for (const id of allKeys(loginRows, replayed.logins)) {
    if (loginRows.has(id) !== replayed.logins.has(id)) yield `Postgres differs from the log: key or trust rule ${id}`;
  }
  for (const { id, madeSecret } of calls.filter((call) => call.madeSecret)) {
    const isStored = credentialRows.get(madeSecret.credentialId)?.verifier === verifierOf(madeSecret.clientSecret);
    const isCurrent = replayed.secrets.has(id) && replayed.secrets.get(id).endedAt === undefined;
    if (isStored !== isCurrent) yield `Postgres differs from the log: about the secret from ${id}`;
  }
}

/** Tries every secret that was ever handed out. */
export function secretsAgree({ server, calls, agents, credentials }) {
  const agentRows = byKey(agents, "agentId");
  const verifiers = new Set(credentials.map((row) => row.verifier));
  const secrets = calls.map((call) => call.madeSecret).filter(Boolean);
  return probeEach(secrets, async (secret) => {
    const expected = verifiers.has(verifierOf(secret.clientSecret)) && agentRows.get(secret.clientId);
    const { status, body } = await server.requestToken(secret);
    const isUnknownSecret = status === 401 || status === 429;
    const agrees = !expected
      ? isUnknownSecret
      : expected.status === "active"
        ? status === 200 &&
          describeAgent({ status: "active", scopes: body.scope.split(" ") }) === describeAgent(expected)
        : status === 403 && body.error_description.includes(expected.status);
    if (!agrees)
      return `object differs from Postgres: the secret from ${secret.madeBy} got ${status} ${body.scope ?? ""}`;
  });
}

/** Tries every key and trust rule that was ever added. */
export function loginsAgree({ server, calls, agents, logins }) {
  const [agentRows, loginRows] = [byKey(agents, "agentId"), byKey(logins, "id")];
  return probeEach(calls.map((call) => call.madeLogin).filter(Boolean), async ({ id, clientId, madeBy, prove }) => {
    const shouldWork = loginRows.has(id) && agentRows.get(clientId).status === "active";
    const { status } = await server.call("POST", "token", { form: await prove() });
    if (shouldWork !== (status === 200)) return `object differs from Postgres: the login from ${madeBy} got ${status}`;
  });
}

/** Asks about every token that was ever handed out. */
export function tokensAgree({ admin, calls, replayed }) {
  const issued = calls.filter((call) => call.madeToken);
  return probeEach(issued, async ({ id, madeToken }) => {
    const { active } = await must(200, admin.form("token/introspect", { token: madeToken.text }));
    if (active === replayed.isLive(madeToken)) return undefined;
    return `${active ? "came back" : "token lost"}: the token from ${id} has active = ${active}`;
  });
}

/** The object tells its count when it refuses a registration. */
export async function* agentCountAgrees({ server, admin, organizationId, agents }) {
  await must(200, server.operator.patch(`organizations/${organizationId}`, { limits: { maxAgents: 1 } }));
  const counted = (await admin.post("agents", agentFields())).body.details?.current;
  const stored = agents.filter((agent) => agent.status !== "decommissioned").length;
  if (counted !== stored) yield `object differs from Postgres: it counts ${counted} agents, not ${stored}`;
}
