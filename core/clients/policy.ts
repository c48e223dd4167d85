import { isUuid } from "../ids.ts";
import { documentHostOf, type Client } from "./clients.ts";

/** Each entry is a client's id, a host with its subdomains, or an app's scheme such as `cursor:`. */
export interface ClientPolicy {
  allow: "any" | string[];
  block: string[];
}

export const OPEN_POLICY: ClientPolicy = { allow: "any", block: [] };

function names(entries: string[], clientId: string, hosts: string[]): boolean {
  const bare = (host: string): string => host.toLowerCase().replace(/\.$/, "");
  return entries.some(
    (entry) =>
      (isUuid(clientId) ? entry.toLowerCase() : entry) === clientId ||
      hosts.some((host) => (!host.endsWith(":") ? `.${bare(host)}`.endsWith(`.${bare(entry)}`) : host === bare(entry))),
  );
}

/** `redirectHosts` are those to which the client has had codes sent. */
export function allowsClient({ allow, block }: ClientPolicy, client: Client, redirectHosts: string[]): boolean {
  if (client.kind === "cli") return true;
  const { clientId } = client;
  const documentHost = documentHostOf(client);
  if (names(block, clientId, [documentHost ?? [], redirectHosts].flat())) return false;
  if (allow === "any" || names(allow, clientId, documentHost ? [documentHost] : [])) return true;
  // A document is anyone's to write, so it is allowed for where it is served, and not for the hosts that it lists.
  return !documentHost && redirectHosts.length > 0 && redirectHosts.every((host) => names(allow, "", [host]));
}
