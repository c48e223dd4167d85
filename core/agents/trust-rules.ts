import type { AudienceClaim, ForeignToken } from "../tokens/foreign-tokens.ts";
import type { GivenKeys } from "../tokens/key-sources.ts";

/** A nested object stands for a nested claim, as Kubernetes has them. */
export interface ClaimPatterns {
  [claim: string]: string | number | boolean | ClaimPatterns;
}

export interface TrustRule {
  issuer: string;
  audience: string;
  subject: string;
  claims: ClaimPatterns;
  audienceClaim?: AudienceClaim;
  /** With neither of these, the keys come from the issuer's discovery document. */
  jwksUri?: string | null;
  jwks?: GivenKeys | null;
}

export function patternProblem(pattern: string): string | undefined {
  if (pattern === "*") return "must have a prefix before *";
  return pattern.slice(0, -1).includes("*") ? "may have * only at its end" : undefined;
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

/** The claims that the rule is about, each with its pattern. */
function conditionsOf(rule: TrustRule): [claim: string, pattern: ClaimPatterns[string]][] {
  return [[rule.audienceClaim ?? "aud", rule.audience], ["sub", rule.subject], ...Object.entries(rule.claims)];
}

export function matchesRule(rule: TrustRule, claims: ForeignToken["claims"]): boolean {
  return (
    claims.iss === rule.issuer && conditionsOf(rule).every(([name, pattern]) => matchesClaim(claims, name, pattern))
  );
}

/** The claims that keep a token from matching, each with what the rule wants there. */
export function mismatches(rule: TrustRule, claims: ForeignToken["claims"]): [string, ClaimPatterns[string]][] {
  const wrong = conditionsOf(rule).filter(([name, pattern]) => !matchesClaim(claims, name, pattern));
  return claims.iss === rule.issuer ? wrong : [["iss", rule.issuer], ...wrong];
}

function matchesClaim(claims: ForeignToken["claims"], name: string, pattern: ClaimPatterns[string]): boolean {
  return Object.hasOwn(claims, name) && matcher(pattern)(claims[name]);
}
