import type { ForeignToken } from "../tokens/foreign-tokens.ts";

/** A nested object stands for a nested claim, as Kubernetes has them. */
export interface ClaimPatterns {
  [claim: string]: string | number | boolean | ClaimPatterns;
}

export interface TrustRule {
  issuer: string;
  audience: string;
  subject: string;
  claims: ClaimPatterns;
}

/** How platforms start every subject. What comes next, up to a separator, says whose workload it is. */
const SHARED_STEMS = [
  "repo:",
  "repository:",
  "repository_id:",
  "repository_owner:",
  "repository_owner_id:",
  "job_workflow_ref:",
  "workflow:",
  "environment:",
  "ref:",
  "project_path:",
  "project_id:",
  "namespace_id:",
  "organization:",
  "org/",
  "owner:",
  "system:serviceaccount:",
  "spiffe://",
  "arn:aws:iam::",
  "arn:aws:sts::",
];

export function patternProblem(pattern: string): string | undefined {
  if (pattern === "*") return "must have a prefix before *";
  return pattern.slice(0, -1).includes("*") ? "may have * only at its end" : undefined;
}

/** Refuses a wildcard that leaves the owner open: `repo:*` is all of GitHub, and `repo:acme*` fits `acme-2` too. */
export function subjectPatternProblem(pattern: string): string | undefined {
  const problem = patternProblem(pattern);
  if (problem || !pattern.endsWith("*")) return problem;
  const prefix = pattern.slice(0, -1);
  const leavesOwnerOpen = (stem: string): boolean =>
    stem.startsWith(prefix) || (prefix.startsWith(stem) && !/^[^:/]+[:/]/.test(prefix.slice(stem.length)));
  // A prefix of digits is refused too: the start of a serial number does not say whose it is.
  return /^\d+$/.test(prefix) || SHARED_STEMS.some(leavesOwnerOpen)
    ? "must name the owner in full before *, as in repo:acme/*"
    : undefined;
}

type Matcher = (value: unknown) => boolean;

function memberMatcher(pattern: ClaimPatterns[string]): Matcher {
  if (typeof pattern === "object") {
    const claims = Object.entries(pattern).map(([name, inner]) => ({ name, matches: matcher(inner) }));
    return (value) =>
      typeof value === "object" &&
      value !== null &&
      claims.every(({ name, matches }) => Object.hasOwn(value, name) && matches(Reflect.get(value, name)));
  }
  if (typeof pattern !== "string" || !pattern.endsWith("*")) return (value) => value === pattern;
  const prefix = pattern.slice(0, -1);
  return (value) => typeof value === "string" && value.startsWith(prefix);
}

/**
 * A claim that is a list matches if one of its members does. The pattern is read once, and not for each member: the
 * token is not verified yet, and anyone can send one with thousands of members.
 */
function matcher(pattern: ClaimPatterns[string]): Matcher {
  const matches = memberMatcher(pattern);
  return (value) =>
    Array.isArray(value) ? value.some((member) => !Array.isArray(member) && matches(member)) : matches(value);
}

export function matchesRule(rule: TrustRule, claims: ForeignToken["claims"]): boolean {
  return (
    claims.iss === rule.issuer &&
    matcher(rule.audience)(claims.aud) &&
    matcher(rule.subject)(claims.sub) &&
    matcher(rule.claims)(claims)
  );
}
