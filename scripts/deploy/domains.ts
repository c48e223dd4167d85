// Wrangler replaces a Worker's whole set of custom domains, so a deploy must name each one that is to stay.
import * as z from "zod";
import { messageOf, StackError } from "../../local/errors.ts";
import type { Ask } from "./cloudflare-api.ts";
import { isOnWorkersDev, type Hosts } from "./production.ts";

const domain = z.object({ hostname: z.string() });
const changeset = z.object({
  conflicting: z.array(domain),
  updated: z.array(domain.extend({ modified: z.boolean().optional() })),
});

async function readAttached(ask: Ask, workerName: string): Promise<string[]> {
  const attached: string[] = [];
  for (let page = 1, last = 1; page <= last; page++) {
    const query = new URLSearchParams({ service: workerName, page: String(page) });
    const { result, pages } = await ask(`domains?${query.toString()}`, z.array(domain.extend({ service: z.string() })));
    attached.push(...result.filter(({ service }) => service === workerName).map(({ hostname }) => hostname));
    last = pages;
  }
  return attached;
}

/** Outside a terminal wrangler takes a host over without asking, and this one may well be the company's website. */
async function obstacleTo(ask: Ask, workerName: string, hostname: string): Promise<string | undefined> {
  try {
    const { result } = await ask(`scripts/${workerName}/domains/changeset?replace_state=true`, changeset, [
      { hostname },
    ]);
    if (result.conflicting.length > 0) return "It has a DNS record of its own.";
    return result.updated.some(({ modified }) => modified) ? "Another Worker has it." : undefined;
  } catch (error) {
    return messageOf(error);
  }
}

async function checkSubdomain(ask: Ask, workerName: string, issuerHost: string): Promise<void> {
  const { result } = await ask("subdomain", z.object({ subdomain: z.string() })).catch((error: unknown) => {
    throw new StackError(`${messageOf(error)} OIDC_ISSUER needs the account to have a workers.dev subdomain.`);
  });
  const host = `${workerName}.${result.subdomain}.workers.dev`;
  if (host !== issuerHost) throw new StackError(`On this account's workers.dev, OIDC_ISSUER must be https://${host}.`);
}

/** The custom domains that the Worker is to have: those that its settings need, and those that it has already. */
export async function planDomains(
  ask: Ask,
  workerName: string,
  { issuer, did }: Hosts,
): Promise<{ domains: string[]; warnings: string[] }> {
  if (isOnWorkersDev(issuer)) await checkSubdomain(ask, workerName, issuer);
  const domains = new Set([...(isOnWorkersDev(issuer) ? [] : [issuer]), ...(await readAttached(ask, workerName))]);
  if (!did || domains.has(did) || isOnWorkersDev(did)) return { domains: [...domains], warnings: [] };
  const obstacle = await obstacleTo(ask, workerName, did);
  if (!obstacle) return { domains: [...domains, did], warnings: [] };
  const remedy =
    "DIDs resolve only if it passes /agents/* on to this Worker, or you attach it in Cloudflare's dashboard.";
  return { domains: [...domains], warnings: [`The host in DID_WEB_DOMAIN is left as it is. ${obstacle} ${remedy}`] };
}
