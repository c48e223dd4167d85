import type { Origin } from "../../core/audit/events.ts";
import { readConfig, type Config } from "../../core/config.ts";
import { connect, QUERY_TIMEOUT_MS, type Database } from "../../core/database/client.ts";
import type { Denial, TokenFacts } from "../../durable-objects/organization/index.ts";
import type { Bindings } from "./bindings.ts";
import { originOf } from "./origin.ts";
import type { RouteDescription } from "./route-description.ts";

const READ_DEADLINE_MS = QUERY_TIMEOUT_MS + 1_500;

/** One request, as it goes through the pipeline. */
export class Context {
  readonly requestId = crypto.randomUUID();
  readonly startedAt = Date.now();
  readonly request: Request;
  readonly env: Bindings;
  readonly execution: Pick<ExecutionContext, "waitUntil">;
  /** Undefined if no route matched. */
  readonly route: RouteDescription | undefined;
  /** Sent with the answer, whether it is a result or an error. */
  readonly headers: Record<string, string> = { "Cache-Control": "no-store" };
  status: number;
  /** Who the request is from or, if it was refused, claims to be from: an agent's id, or "operator". */
  actorId: string | undefined;
  organizationId: string | undefined;
  /** The access token that the request was admitted with. */
  authority: TokenFacts | undefined;
  /** What the call is aimed at, for the event if it is denied. */
  readonly about: Pick<Denial, "targetAgentId" | "presented"> = {};
  /** The request's change is an admin's, and goes before other changes that wait. */
  isUrgent = false;
  /** The secret stays in the Worker: the organization's object gets only its digest. */
  clientSecret: string | undefined;
  #origin: Origin | undefined;
  #db: Database | undefined;

  constructor(
    request: Request,
    env: Bindings,
    execution: Pick<ExecutionContext, "waitUntil">,
    route?: RouteDescription,
  ) {
    this.request = request;
    this.env = env;
    this.execution = execution;
    this.route = route;
    this.status = route?.status ?? 200;
  }

  get config(): Config {
    return readConfig(this.env);
  }

  get origin(): Origin {
    return (this.#origin ??= originOf(this.request, this.config.CLIENT_ADDRESS_HEADER));
  }

  /** For reads, which together end in time for a 503 within 10 s. Writes go through `applyChange`. */
  get db(): Database {
    return (this.#db ??= connect(this.config, this.startedAt + READ_DEADLINE_MS));
  }
}
