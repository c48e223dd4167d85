// Whether a trust rule says whose workload it admits. On a platform that many share, a rule that does not admits them all.
import { patternProblem, type TrustRule } from "./trust-rules.ts";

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

/** Refuses a wildcard that leaves the owner open: `repo:*` is all of GitHub, and `repo:acme*` fits `acme-2` too. */
export function subjectPatternProblem(pattern: string): string | undefined {
  const problem = patternProblem(pattern);
  if (problem || !pattern.endsWith("*")) return problem;
  const prefix = pattern.slice(0, -1);
  const leavesOwnerOpen = (stem: string): boolean =>
    stem.startsWith(prefix) || (prefix.startsWith(stem) && !/^[^:/]+[:/]/.test(prefix.slice(stem.length)));
  // A prefix of digits is refused too: the start of a serial number does not say whose it is.
  return /^\d+$/.test(prefix) || SHARED_STEMS.some(leavesOwnerOpen)
    ? "must name the owner in full before *, as in repo:acme@65/*"
    : undefined;
}

/**
 * The claims of GitHub and GitLab that name an owner. A subject is made of such names, each followed by its value. The
 * actor is not among them: a comment or a star makes a person, or a bot, the actor of a stranger's workflow.
 */
const OWNER_CLAIMS = [
  ...["repo", "repository", "repository_id", "repository_owner", "repository_owner_id", "workflow_ref"],
  ...["enterprise", "enterprise_id"],
  ...["project_path", "project_id", "namespace_path", "namespace_id"],
];

/** Those whose value any customer can have. Anyone can call a public reusable workflow, which `job_workflow_ref` names. */
const OWNERLESS_CLAIMS = [
  ...["ref", "ref_type", "ref_path", "ref_protected", "base_ref", "head_ref", "sha", "workflow", "job_workflow_ref"],
  ...["environment", "environment_protected", "deployment_tier", "event_name", "pull_request", "pipeline_source"],
  ...["repository_visibility", "runner_environment"],
];

function startsOwnerless(subject: string): boolean {
  const [first = ""] = subject.split(/[:*]/, 1);
  return OWNERLESS_CLAIMS.includes(first) || first.startsWith("repo_property_");
}

const SHARED_ISSUERS = ["https://token.actions.githubusercontent.com", "https://gitlab.com"];

/** A wildcard may follow the owner's name only once a separator has ended it. */
const isWhole = (value: unknown): boolean =>
  typeof value === "number" || (typeof value === "string" && /^[^*]+$|^[^/]+\//.test(value));

function namesOwner({ subject, claims }: TrustRule): boolean {
  const parts = subject.split(":");
  // `pull_request` is the one name that has no value.
  const paired = parts.filter((part, index) => part !== "pull_request" || parts[index - 1] === "event_name");
  const isInSubject = paired.some(
    (part, index) => index % 2 === 0 && OWNER_CLAIMS.includes(part) && isWhole(paired[index + 1]),
  );
  return isInSubject || OWNER_CLAIMS.some((name) => isWhole(claims[name]));
}

export function ownerWarning(rule: TrustRule): string | undefined {
  const isShared = SHARED_ISSUERS.includes(rule.issuer) || startsOwnerless(rule.subject);
  if (!isShared || namesOwner(rule)) return undefined;
  return "The subject names no owner, so anyone's workload on that platform can match. Start it with the repository or the project, or add a claim such as repository_owner_id or namespace_id";
}
