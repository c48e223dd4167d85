import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { FLEET, type Member, PEOPLE, RESOURCES } from "./fleet.ts";

type Fleet = Record<keyof typeof FLEET, { agentId: string; client: AgentIdPClient }>;

const DAY_MS = 86_400_000;

/** Gives their ids. Their links are thrown away, so no one can sign in as them until an admin makes another. */
async function invitePeople(admin: AgentIdPClient): Promise<Map<string, string>> {
  const ids = new Map<string, string>();
  for (const [key, person] of Object.entries(PEOPLE)) {
    const [invited] = (await admin.people.list({ email: person.email })).data;
    ids.set(key, (invited ?? (await admin.people.invite(person))).personId);
  }
  return ids;
}

async function enlist(
  admin: AgentIdPClient,
  personIds: Map<string, string>,
  key: string,
  { tokens, expiresInDays, sponsor, ...fields }: Member,
): Promise<Fleet["support"]> {
  const { agentId } = await admin.agents.register({
    ...fields,
    sponsorId: sponsor && personIds.get(sponsor),
    email: `${key}@example.com`,
    version: `1.${key.length}.0`,
    deploymentEnv: tokens > 20 ? "production" : "staging",
    ...(fields.description && { isPublic: true, endpoint: `https://agents.example.com/${key}` }),
  });
  const expiresAt = expiresInDays === undefined ? null : new Date(Date.now() + expiresInDays * DAY_MS).toISOString();
  const { clientId, clientSecret } = await admin.credentials.generate(agentId, { expiresAt, label: "Kubernetes" });
  const client = new AgentIdPClient({ baseUrl: admin.baseUrl, clientId, clientSecret });
  for (let count = 0; count < tokens; count++) {
    client.clearTokenCache();
    await client.tokens.get();
  }
  return { agentId, client };
}

async function delegate(admin: AgentIdPClient, fleet: Fleet): Promise<void> {
  type Agent = Fleet["support"];
  /** Each agent exchanges the token of the one before it, since the resources take only proven actors. */
  async function handOn(resource: string, from: Agent, ...steps: [to: Agent, scopes: string[]][]): Promise<void> {
    let holder = from;
    let subjectToken = (await from.client.tokens.get({ resource })).accessToken;
    for (const [to, scopes] of steps) {
      const { mayDelegateTo } = await admin.agents.get(holder.agentId);
      await admin.agents.update(holder.agentId, { mayDelegateTo: [...mayDelegateTo, to.agentId] });
      subjectToken = (await to.client.tokens.exchange({ subjectToken, resource, scopes })).access_token;
      holder = to;
    }
  }
  const { support, triage, replies, translator, research, contracts } = fleet;
  await handOn(RESOURCES.files.identifier, research, [contracts, ["files:read"]]);
  await handOn(
    RESOURCES.tickets.identifier,
    support,
    [triage, ["tickets:read", "tickets:reply"]],
    [replies, ["tickets:read"]],
    [translator, ["tickets:read"]],
  );
  // This one only names its delegatee, who is shown as unproven.
  await support.client.delegations.delegate({ delegatee_id: contracts.agentId, scope: "tokens:delegate files:read" });
}

async function askForSecrets(admin: AgentIdPClient, { invoices, uptime }: Fleet): Promise<void> {
  const record = async (title: string): Promise<string> =>
    (await admin.records.create({ title, value: "made up for the demo" })).recordId;
  const [warehouse, pager, bank] = [
    await record("Warehouse database"),
    await record("Pager API key"),
    await record("Bank SFTP key"),
  ];
  await admin.records.replaceRules([
    ...(await admin.records.rules()).rules,
    {
      name: "Monitors may page",
      effect: "approve",
      recordIds: [pager],
      agentTypes: ["monitor"],
      maxDurationSeconds: 3_600,
    },
    { name: "Warehouse needs review", effect: "review", recordIds: [warehouse] },
  ]);
  await uptime.client.accessRequests.create({
    recordId: pager,
    reason: "Checkout is failing its probe",
    durationSeconds: 1_800,
  });
  await invoices.client.accessRequests.create({
    recordId: warehouse,
    reason: "Load this month's invoices",
    durationSeconds: 7_200,
  });
  await invoices.client.accessRequests.create({
    recordId: bank,
    reason: "Match payments to invoices",
    durationSeconds: 86_400,
  });
}

/** Gives false, and changes nothing, if the demo's agents are there already. Nothing that it makes contacts another host. */
export async function fillWithDemo(admin: AgentIdPClient): Promise<boolean> {
  if (
    (await admin.resources.list({ limit: 100 })).data.some(
      ({ identifier }) => identifier === RESOURCES.files.identifier,
    )
  )
    return false;
  for (const resource of Object.values(RESOURCES)) await admin.resources.create(resource);
  const personIds = await invitePeople(admin);
  const members = Object.entries(FLEET).map(async ([key, member]) => [
    key,
    await enlist(admin, personIds, key, member),
  ]);
  const fleet = Object.fromEntries(await Promise.all(members)) as Fleet;

  await admin.trustRules.add(fleet.research.agentId, {
    issuer: "https://ci.example.com",
    audience: admin.baseUrl,
    subject: "repo:example@65/research@74:ref:refs/heads/main",
  });
  const webhook = await admin.webhooks.create({
    name: "Security alerts",
    url: "https://alerts.example.com/agentidp",
    events: ["agent.suspended", "auth.failed"],
  });
  await admin.webhooks.update(webhook.id, { active: false });
  await delegate(admin, fleet);
  await askForSecrets(admin, fleet);

  await admin.agents.suspend(fleet.scraper.agentId);
  fleet.scraper.client.clearTokenCache();
  // It is refused, which gives the log a failure to show.
  await fleet.scraper.client.tokens.get().catch(() => undefined);
  return true;
}
