import { exchange } from "./http.ts";

/** A call without an answer after this long is taken to hang for good. */
const PATIENCE_MS = 15_000;

/**
 * Each kind of call, and the event that it must leave. A change commits in Postgres first. A stop is made in the
 * object, and reaches Postgres with its event. Revoking tokens is neither, because Postgres stores only its event.
 */
const KINDS = {
  token: { action: "token.issued" },
  introspect: { action: "token.introspected" },
  revokeToken: { action: "token.revoked" },
  revokeTokens: { action: "agent.tokens_revoked" },
  ask: { action: "approval.requested" },
  approve: { action: "approval.approved" },
  poll: { action: "token.issued" },
  spend: { action: "token.introspected" },
  redeem: { action: "token.issued" },
  callOnward: { action: "token.issued" },
  read: {},
  useToken: {},
  found: { action: "organization.created", isChange: true },
  register: { action: "agent.created", isChange: true },
  rename: { action: "agent.updated", isChange: true },
  addScope: { action: "agent.updated", isChange: true },
  reactivate: { action: "agent.reactivated", isChange: true },
  createCredential: { action: "credential.generated", isChange: true },
  rotateCredential: { action: "credential.rotated", isChange: true },
  addKey: { action: "key.added", isChange: true },
  addTrustRule: { action: "trust_rule.added", isChange: true },
  removeScope: { action: "agent.updated", isStop: true },
  suspend: { action: "agent.suspended", isStop: true },
  suspendMany: { action: "agent.suspended", isStop: true },
  suspendPerson: { action: "person.suspended", isStop: true },
  decommission: { action: "agent.decommissioned", isStop: true },
  revokeCredential: { action: "credential.revoked", isStop: true },
  removeKey: { action: "key.removed", isStop: true },
  removeTrustRule: { action: "trust_rule.removed", isStop: true },
};

export const isChangeOrStop = (call) => call.isChange || call.isStop;

export const describeCall = (call) => `${call.id} (${call.kind}, ${call.status ?? "no answer"})`;

/** Notes the status that a scenario requires of a call. The checker reports any other. */
export async function demand(status, pending) {
  return Object.assign(await pending, { demanded: status });
}

/** Every call that was made, and what its caller was told: "acknowledged", "refused" or "unknown". */
export class Ledger {
  calls = [];
  /** `{ organizationId, at, shippedHashes }` for each object that lost its storage. */
  wipes = [];
  /** `{ organizationId, at }` for each rebuild, be it after a wipe or at the operator's request. */
  rebuilds = [];
  #url;
  #checkContract;
  #hangUps = new Set();
  #clock = 0;

  constructor(url, checkContract) {
    this.#url = url;
    this.#checkContract = checkContract;
  }

  /** Counts steps rather than milliseconds, so that no two moments are equal. */
  now() {
    return ++this.#clock;
  }

  get inFlight() {
    return this.calls.filter((call) => !call.outcome);
  }

  /** Closes the connection of every call in flight. */
  hangUp() {
    for (const hangUp of this.#hangUps) hangUp.abort();
  }

  /**
   * The call's id travels as its User-Agent, which the audit log records: that ties each event to its call. It ends in
   * the call's `fault`, if it has one, so that an edit of the bundle can aim at that call.
   */
  async send(kind, facts, { method = "POST", path, authorization, headers, json, form }) {
    const id = [`call-${String(this.calls.length).padStart(6, "0")}`, facts.fault ?? []].flat().join(" ");
    const fullPath = path.startsWith("/") ? path : `/api/v1/${path}`;
    const call = { id, kind, ...KINDS[kind], ...facts, startedAt: this.now() };
    this.calls.push(call);
    const hangUp = new AbortController();
    const timeout = AbortSignal.timeout(PATIENCE_MS);
    this.#hangUps.add(hangUp);
    const type = form ? "application/x-www-form-urlencoded" : "application/json";
    const answer = await answerTo(this.#url + fullPath, {
      method,
      headers: {
        ...headers,
        "User-Agent": id,
        ...(authorization && { Authorization: authorization }),
        ...((form || json) && { "Content-Type": type }),
      },
      body: form ? String(new URLSearchParams(form)) : JSON.stringify(json),
      signal: AbortSignal.any([hangUp.signal, timeout]),
    });
    this.#hangUps.delete(hangUp);
    call.endedAt = this.now();
    if (!answer) {
      return Object.assign(call, { outcome: "unknown", hungUp: hangUp.signal.aborted, timedOut: timeout.aborted });
    }
    try {
      this.#checkContract(method, fullPath, answer);
    } catch (error) {
      call.breach = error.message;
    }
    const { status, body } = answer;
    const outcome = status < 300 ? "acknowledged" : status < 500 ? "refused" : "unknown";
    return Object.assign(call, { status, body, outcome });
  }
}

/** Undefined if the connection broke first. */
async function answerTo(url, init) {
  const answer = await exchange(url, init).catch(() => undefined);
  const isJson = /json/.test(answer?.headers.get("Content-Type"));
  return answer && { ...answer, body: isJson ? JSON.parse(answer.body) : answer.body || undefined };
}
