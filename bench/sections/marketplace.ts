import assert from "node:assert/strict";
import { call } from "../calls.ts";
import { below, figure, printTable, progress } from "../report.ts";
import { API, startAgentIdp } from "../servers/agentidp.ts";
import { median, timed } from "../statistics.ts";

const GOAL_MS = 100;

/** Together, fewer requests than one address is allowed in a minute. */
const SEARCHES = {
  "no filter": {},
  "a rare word": { q: "number 777" },
  "a word in a tenth": { q: "Invoices" },
  "a word in all": { q: "agent" },
  "two letters": { q: "zq" },
  "a non-Latin word": { q: "請求書" },
  capability: { capability: "skill:7" },
  publisher: { publisher: "Team 7" },
  "all three": { q: "contracts", capability: "skill:7", publisher: "team 7" },
};

const SEED = `
  insert into agents (agent_id, organization_id, email, agent_type, version, capabilities, owner, deployment_env, status,
                      scopes, name, description, is_public, may_delegate_to, created_at, updated_at)
  select gen_random_uuid(), $1, n || '@example.com', 'custom', '1.0.0', array['skill:' || n % 50, 'text:read'],
         'Team ' || n % 500, 'production', 'active', '{agents:read}', 'Agent number ' || n,
         'Reads ' || (array['invoices', 'résumés', 'tickets', 'e-mail', '請求書', 'logs', 'quizquestions', 'contracts',
                            'receipts', 'claims'])[n % 10 + 1]
           || ', checks them against the rules of its team, and writes a short summary. Build ' || md5(n::text),
         true, '{}', now() - n * interval '1 second', now()
  from generate_series(1, $2::int) as n`;

export async function marketplace(run) {
  const { publicAgents, searches } = run.sizes;
  progress(`Seeding ${figure(publicAgents)} public agents`);
  const server = await startAgentIdp(run, { algorithm: "ES256" });
  await server.sql(SEED, [(await server.newOrganization()).organizationId, publicAgents]);
  await server.sql("vacuum analyze agents, marketplace_listings");

  const rows = [];
  for (const [name, query] of Object.entries(SEARCHES)) {
    const times = [];
    let page;
    for (let count = 0; count < searches; count++) {
      const { ms, result } = await timed(() =>
        call(`${server.url}${API}/marketplace/agents?${new URLSearchParams(query)}`),
      );
      times.push(ms);
      page = result;
    }
    assert.ok(page.data.length > 0, `Nothing was found by ${name}`);
    rows.push({ name, total: page.total, medianMs: median(times), maxMs: Math.max(...times) });
  }
  printTable(`Marketplace search in ${figure(publicAgents)} public agents`, rows, {
    Search: ({ name }) => name,
    Matches: ({ total }) => figure(total),
    "Median ms": ({ medianMs }) => figure(medianMs, 1),
    "Max ms": ({ maxMs }) => figure(maxMs),
  });
  return {
    rows,
    targets: rows.map(({ name, medianMs }) => below(`Marketplace, ${name}`, medianMs, GOAL_MS, " ms")),
    problems: [],
  };
}
