import type { VerifiedAgent } from "./claims.ts";
import type { Requirement } from "./requirements.ts";
import type { RequestLike, Verifier } from "./verifier.ts";

export * from "./index.ts";

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the way in which Express lets a request be extended
  namespace Express {
    interface Request {
      agent?: VerifiedAgent;
    }
  }
}

interface NodeRequest extends Express.Request {
  method?: string | undefined;
  url?: string | undefined;
  /** The URL before a router took its prefix off. */
  originalUrl?: string;
  headers: Record<string, string | string[] | undefined>;
}

interface NodeResponse {
  statusCode: number;
  setHeader(name: string, value: string): unknown;
  end(body: string): unknown;
}

export type Middleware = (request: NodeRequest, response: NodeResponse, next: (error?: unknown) => void) => void;

function adapt({ method = "GET", url = "/", originalUrl, headers }: NodeRequest): RequestLike {
  return {
    method,
    url: originalUrl ?? url,
    headers: { get: (name) => headers[name.toLowerCase()]?.toString() ?? null },
  };
}

async function send(answer: Response, response: NodeResponse): Promise<void> {
  response.statusCode = answer.status;
  answer.headers.forEach((value, name) => response.setHeader(name, value));
  response.end(await answer.text());
}

/** Lets a request through if its token has all of these scopes and approvals, with the caller as `request.agent`. */
export function protect(verifier: Verifier, ...requirements: Requirement[]): Middleware {
  return (request, response, next) => {
    verifier
      .authenticate(adapt(request), requirements)
      .then((outcome) => {
        if (outcome instanceof Response) return send(outcome, response);
        request.agent = outcome;
        next();
      })
      .catch(next);
  };
}

/** Serves the RFC 9728 metadata, for an app in which `protect` does not see every path. */
export function resourceMetadata(verifier: Verifier): Middleware {
  return (request, response, next) => {
    if (!verifier.isMetadataRequest(adapt(request))) return next();
    verifier
      .metadataResponse()
      .then((answer) => send(answer, response))
      .catch(next);
  };
}
