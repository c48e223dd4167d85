import { closest, distance } from "fastest-levenshtein";
import { newAgent } from "../../core/agents/fields.ts";
import type { NewAgent } from "../../sdk/typescript/src/index.ts";

export type Field = Exclude<keyof NewAgent, "organization_id">;

export const FIELDS = Object.keys(newAgent.shape) as Field[];

export const NEW_AGENT_DEFAULTS: Omit<NewAgent, "email" | "owner"> = {
  agentType: "custom",
  version: "1.0.0",
  capabilities: [],
  deploymentEnv: "development",
};

/** Ids change between organizations, so `agentId` only tells the rows apart, and `sponsorEmail` finds the person. */
export type Column = Field | "status" | "agentId" | "sponsorEmail";

export const EXPORTED_COLUMNS = [
  ...FIELDS,
  ...["agentId", "status", "organizationId", "did", "createdAt", "updatedAt", "sponsorEmail"],
];

const READ_ONLY = [
  ...["organizationId", "did", "createdAt", "updatedAt", "lastActiveAt"],
  ...["suspendedByAdmin", "unconfirmedAttributes"],
];

/** Longer text names no field, and is not looked at: normalizing a run of accents takes quadratic time. */
export const LONGEST_HEADING = 256;

const ALIASES: Record<string, Column> = {
  emailaddress: "email",
  agentemail: "email",
  mail: "email",
  type: "agentType",
  agentversion: "version",
  env: "deploymentEnv",
  environment: "deploymentEnv",
  deploymentenvironment: "deploymentEnv",
  capability: "capabilities",
  scope: "scopes",
  agentname: "name",
  displayname: "name",
  public: "isPublic",
  sponsor: "sponsorId",
  redirecturi: "redirectUris",
  redirecturls: "redirectUris",
  state: "status",
};

const simplify = (heading: string): string =>
  heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\((?:required|optional)\)|[^\p{L}\p{N}]/gu, "");

const BY_HEADING = new Map<string, Column | "read-only">([
  ...[...FIELDS, ...(["status", "agentId", "sponsorEmail"] as const)].map((name) => [simplify(name), name] as const),
  ...READ_ONLY.map((name) => [simplify(name), "read-only"] as const),
  ...Object.entries(ALIASES),
]);

/** Case, spaces and punctuation do not count. */
export function fieldFor(heading: string): Column | "read-only" | undefined {
  return heading.length > LONGEST_HEADING ? undefined : BY_HEADING.get(simplify(heading));
}

/** The column of which an unknown heading may be a misspelling. */
export function likelyColumn(heading: string): Column | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  const letters = simplify(heading);
  const nearest = closest(letters, [...BY_HEADING.keys()]);
  const column = distance(letters, nearest) <= (letters.length > 5 ? 2 : 1) ? BY_HEADING.get(nearest) : undefined;
  return column === "read-only" ? undefined : column;
}
