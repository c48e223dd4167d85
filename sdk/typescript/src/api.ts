import type { Authority, Presentable } from "./authority.ts";
import { AgentIdPError, asArgument, invalidArgument } from "./error.ts";
import { encodeFields, FORM_TYPE } from "./form.ts";
import { ROUTES } from "./generated/routes.ts";
import type { components } from "./generated/schemas.ts";
import type { CallOptions, Exchange, Transport } from "./transport.ts";
import { waitFor } from "./waiting.ts";
import { findSocketClass, type Socket } from "./web-socket.ts";

type Operations = components["schemas"]["Operations"];
export type OperationId = keyof Operations;
export type Query<Id extends OperationId> = Operations[Id]["query"];
export type Body<Id extends OperationId> = Operations[Id]["body"];
export type Result<Id extends OperationId> = Operations[Id]["result"] extends null ? void : Operations[Id]["result"];

export interface Call<Id extends OperationId> extends CallOptions {
  path?: Operations[Id]["path"];
  query?: Query<Id> | undefined;
  body?: Body<Id> | undefined;
}

interface Route {
  method: string;
  path: string;
  answer: Exchange["expects"];
  isPublic?: boolean;
  isForm?: boolean;
}

/** POSTs that only ask, or that end what may have ended already. */
const REPEATABLE: OperationId[] = ["introspectToken", "revokeToken", "verifyDelegation", "verifyFederatedToken"];

function fillPath(template: string, values: object = {}): string {
  return template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = (values as Record<string, unknown>)[name];
    // URL parsers resolve dots, even escaped ones, which would lead to another route.
    if (typeof value !== "string" || /^\.{0,2}$/.test(value)) throw invalidArgument(`${name} must be an id`);
    return asArgument(name, () => encodeURIComponent(value));
  });
}

/** Calls any operation of the OpenAPI document. */
export class Api {
  readonly #urls: { baseUrl: string; issuer: string };
  readonly #transport: Transport;
  readonly #authority: Authority;
  readonly #getToken: () => Promise<Presentable>;

  constructor(
    { baseUrl, issuer }: { baseUrl: string; issuer: string },
    transport: Transport,
    authority: Authority,
    getToken = () => authority.presentable({}),
  ) {
    this.#urls = { baseUrl, issuer };
    this.#transport = transport;
    this.#authority = authority;
    this.#getToken = getToken;
  }

  async call<Id extends OperationId>(id: Id, { path, query, body, ...options }: Call<Id> = {}): Promise<Result<Id>> {
    const route: Route = ROUTES[id];
    const filled = fillPath(route.path, path);
    const url = new URL(this.#urls.baseUrl + filled);
    url.search = encodeFields(query ?? {});

    let token: Presentable | undefined;
    const exchange: Exchange = {
      ...options,
      method: route.method,
      url,
      isRepeatable: route.method === "GET" || REPEATABLE.includes(id),
      expects: route.answer,
      resultStatus: id === "getDetailedHealth" ? 503 : undefined,
      prepare: async () => {
        token = route.isPublic ? undefined : await waitFor(this.#getToken(), options);
        const headers = token
          ? await this.#authority.headers(token, route.method, new URL(this.#urls.issuer + filled))
          : {};
        if (!body) return { headers };
        return {
          headers: { ...headers, "Content-Type": route.isForm ? FORM_TYPE : "application/json" },
          body: asArgument("The body", () => (route.isForm ? encodeFields(body) : JSON.stringify(body))),
        };
      },
    };
    try {
      return (await this.#transport.send(exchange)) as Result<Id>;
    } catch (error) {
      // Other 401s are about the secret, or about a token in the body.
      const isRefused = error instanceof AgentIdPError && error.code === "UNAUTHORIZED";
      if (!isRefused || !token || !this.#authority.canRenew) throw error;
      this.#authority.cache.forget(token.accessToken);
      return (await this.#transport.send(exchange)) as Result<Id>;
    }
  }

  /** Starts to open the revocation feed as a WebSocket. */
  async openFeedSocket(after: string): Promise<Socket> {
    const SocketClass = await findSocketClass();
    const { method, path } = ROUTES.readRevocations;
    const headers = await this.#authority.headers(await this.#getToken(), method, new URL(this.#urls.issuer + path));
    const url = new URL(`${this.#urls.baseUrl}${path}?${encodeFields({ after })}`);
    return new SocketClass(url.href.replace(/^http/, "ws"), { headers });
  }
}

/** A group of the client's methods. */
export abstract class Section {
  protected readonly api: Api;

  constructor(api: Api) {
    this.api = api;
  }
}
