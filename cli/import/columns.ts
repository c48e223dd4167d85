import { newAgent } from "../../core/agents/fields.ts";
import type { NewAgent } from "../../sdk/typescript/src/index.ts";

export type Field = Exclude<keyof NewAgent, "organization_id">;

export const FIELDS = Object.keys(newAgent.shape) as Field[];

/** An export has these too. The server sets them. */
export const SERVER_FIELDS = ["agentId", "status", "organizationId", "did", "createdAt", "updatedAt"] as const;

/** An answer of the API can have these too. */
const PASSING_FIELDS = ["suspendedByAdmin", "unconfirmedAttributes", "lastActiveAt"];

/** Longer text names no field, and is not looked at: normalizing a run of accents takes quadratic time. */
export const LONGEST_HEADING = 256;

const ALIASES: Record<string, Field> = {
  emailaddress: "email",
  type: "agentType",
  env: "deploymentEnv",
  environment: "deploymentEnv",
  deploymentenvironment: "deploymentEnv",
  capability: "capabilities",
  scope: "scopes",
  public: "isPublic",
  sponsor: "sponsorId",
};

const simplify = (heading: string): string =>
  heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

const BY_HEADING = new Map<string, Field | "ignored">([
  ...FIELDS.map((field) => [simplify(field), field] as const),
  ...[...SERVER_FIELDS, ...PASSING_FIELDS].map((field) => [simplify(field), "ignored"] as const),
  ...Object.entries(ALIASES),
]);

/** Case, spaces and punctuation do not count. */
export function fieldFor(heading: string): Field | "ignored" | undefined {
  return heading.length > LONGEST_HEADING ? undefined : BY_HEADING.get(simplify(heading));
}

const BOOLEANS = new Map([
  ...["true", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "no", "n", "0"].map((word) => [word, false] as const),
]);

function jsonOr(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** What a cell means for its field. Text that makes no sense is passed on, for the schema to refuse. */
export function valueFor(field: Field, cell: unknown): unknown {
  if (typeof cell !== "string") return cell ?? undefined;
  const text = cell.trim();
  if (text === "") return undefined;
  switch (field) {
    case "capabilities":
    case "scopes":
    case "mayDelegateTo":
    case "acceptsDelegationFrom":
      return text.startsWith("[") ? jsonOr(text) : text.split(/[\s,;|]+/).filter(Boolean);
    case "agentType":
    case "deploymentEnv":
      return text.toLowerCase();
    case "isPublic":
      return BOOLEANS.get(text.toLowerCase()) ?? text;
    case "metadata":
    case "limits":
      return jsonOr(text);
    default:
      return text.replaceAll("\r\n", "\n");
  }
}
