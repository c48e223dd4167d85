import { BUILT_IN_SCOPES } from "../../../core/tokens/scopes.ts";
import { scopesFor } from "../../auth/policy.ts";
import { errorSchemas, rpcCode } from "../../http/error-body.ts";
import { isProtected } from "../../http/route-description.ts";
import type { Feature, Route } from "../../http/route.ts";
import { TOKEN_PATHS } from "../../oauth/tokens/index.ts";
import { SchemaCollector } from "./schemas.ts";

const SECURITY_SCHEMES = {
  accessToken: {
    type: "oauth2",
    flows: {
      clientCredentials: {
        tokenUrl: TOKEN_PATHS.token,
        scopes: Object.fromEntries(BUILT_IN_SCOPES.map((scope) => [scope, scope])),
      },
    },
  },
  clientSecret: {
    type: "http",
    scheme: "basic",
    description: "The agent's id and secret. They may go in the form instead",
  },
  operatorToken: { type: "http", scheme: "bearer", description: "The OPERATOR_TOKEN setting" },
};

function securityOf(route: Route): object[] {
  const scopes = scopesFor(route);
  const tokens = scopes.length > 0 ? scopes.map((scope) => ({ accessToken: [scope] })) : [{ accessToken: [] }];
  const client = { clientSecret: [] };
  const byAccess = {
    public: [],
    browser: [],
    client: [client],
    operator: [{ operatorToken: [] }],
    agent: tokens,
    "agent-or-client": [...tokens, client],
  };
  return byAccess[route.access];
}

/** The route's own error codes and the pipeline's, by status. */
function errorsOf(route: Route): Map<number, readonly string[]> {
  const isMetered = route.access === "client" || (isProtected(route) && route.access !== "operator");
  const candidates: [applies: unknown, status: number, code: string][] = [
    [(route.params ?? route.query ?? route.method !== "GET") && route.errorFormat !== "oauth", 400, "VALIDATION_ERROR"],
    [route.isEnabled !== undefined, 404, "ROUTE_NOT_FOUND"],
    [route.access === "browser", 403, "WRONG_ORIGIN"],
    [isProtected(route), 401, "UNAUTHORIZED"],
    [isProtected(route), 403, "INSUFFICIENT_SCOPE"],
    [route.method !== "GET", 413, "PAYLOAD_TOO_LARGE"],
    [true, 414, "URL_TOO_LONG"],
    [true, 431, "HEADER_TOO_LONG"],
    [isMetered || isProtected(route) || route.throttled, 429, "RATE_LIMIT_EXCEEDED"],
    [isMetered, 429, "TIER_LIMIT_EXCEEDED"],
    [isMetered, 429, "AGENT_LIMIT_EXCEEDED"],
    [route.vault === "writes", 503, "VAULT_WRITE_ERROR"],
    [route.vault ?? (route.access === "client" || route.access === "agent-or-client"), 503, "VAULT_READ_ERROR"],
    [true, 503, route.errorFormat === "oauth" ? "temporarily_unavailable" : "SERVICE_UNAVAILABLE"],
  ];
  const errors = new Map(Object.entries(route.errors ?? {}).map(([status, codes]) => [Number(status), codes]));
  for (const [applies, status, code] of candidates)
    if (applies) errors.set(status, [code, ...(errors.get(status) ?? [])]);
  return errors;
}

function responsesOf(route: Route, schemas: SchemaCollector): object {
  const responses: Record<number, object> = {};
  const errorSchema = schemas.convert(errorSchemas[route.errorFormat ?? "api"]);
  // A URL is refused before its route is known.
  const urlErrorSchema = schemas.convert(errorSchemas.api);
  for (const [status, codes] of errorsOf(route)) {
    const schema = status === 414 ? urlErrorSchema : errorSchema;
    const description = route.errorFormat === "rpc" && status !== 414 ? String(rpcCode(status)) : codes.join(", ");
    responses[status] = { description, content: { "application/json": { schema } } };
  }
  const schema = route.response && schemas.convert(route.response);
  const content =
    schema && Object.fromEntries((route.responseTypes ?? ["application/json"]).map((type) => [type, { schema }]));
  for (const status of [route.status ?? 200, ...(route.otherStatuses ?? [])]) {
    responses[status] = { description: status < 300 ? "Success" : "Failure", content };
  }
  return responses;
}

function operationOf(route: Route, tag: string, schemas: SchemaCollector): object {
  const mediaType = route.bodyFormat === "form" ? "application/x-www-form-urlencoded" : "application/json";
  return {
    operationId: route.operationId,
    summary: route.summary,
    description: route.description,
    tags: [tag],
    security: securityOf(route),
    parameters: [
      ...schemas.parameters("path", route.params),
      ...schemas.parameters("query", route.query),
      ...schemas.parameters("header", route.headers),
    ],
    requestBody: route.body && {
      required: !route.body.safeParse({}).success,
      content: { [mediaType]: { schema: schemas.convert(route.body) } },
    },
    responses: responsesOf(route, schemas),
  };
}

/** OpenAPI 3.1, from the same routes and schemas that serve requests. */
export function buildDocument(features: Feature[]): object {
  const schemas = new SchemaCollector();
  const paths: Record<string, Record<string, object>> = {};
  for (const { name, routes } of features) {
    for (const route of routes) {
      const operation = operationOf(route, name, schemas);
      (paths[route.path] ??= {})[route.method.toLowerCase()] = operation;
      route.aliases?.forEach((alias, index) => {
        const operationId = `${route.operationId}Alias${index + 1}`;
        (paths[alias] ??= {})[route.method.toLowerCase()] = { ...operation, operationId, "x-alias-of": route.path };
      });
    }
  }
  return {
    openapi: "3.1.0",
    info: { title: "AgentIdP", version: "1", description: "An identity provider for AI agents" },
    tags: features.map(({ name }) => ({ name })),
    paths,
    components: { schemas: schemas.components, securitySchemes: SECURITY_SCHEMES },
  };
}
