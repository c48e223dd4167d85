// The service's own secrets, which it must read back. They are in Vault where that is the store, and otherwise sealed.
import type { Config } from "../config.ts";
import { seal, unseal } from "../crypto/sealing.ts";
import { didKeyOwner, webhookOwner, ssoOwner } from "../database/sealed-columns.ts";
import { pinOf, storeInVault, type Stored } from "./references.ts";
import { readField } from "./versions.ts";

interface Place {
  owner: string;
  path: string;
  field: string;
}

export function didKeyPlace(agentId: string): Place {
  return { owner: didKeyOwner(agentId), path: `agentidp/agents/${agentId}/did-key`, field: "privateJwk" };
}

export function webhookPlace(webhookId: string): Place {
  return { owner: webhookOwner(webhookId), path: `agentidp/webhooks/${webhookId}`, field: "secrets" };
}

export function ssoPlace(organizationId: string): Place {
  return { owner: ssoOwner(organizationId), path: `agentidp/sso/${organizationId}`, field: "clientSecret" };
}

export async function keep(config: Config, place: Place, text: string, inUse: string | null = null): Promise<Stored> {
  if (config.SECRET_STORE === "vault") return storeInVault(config, place.path, { [place.field]: text }, [inUse]);
  return { stored: await seal(config, place.owner, text), undo: [] };
}

export function recall(config: Config, { owner, path, field }: Place, stored: string): Promise<string> {
  const pin = pinOf(stored);
  // The path comes from the row, not from the reference, so a reference that is copied to another row opens nothing.
  return pin ? readField(config, { path, version: pin.version }, field) : unseal(config, owner, stored);
}
