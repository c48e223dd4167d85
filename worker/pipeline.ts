import * as z from "zod";
import { invalidField, notFound, type ApiError } from "../core/errors.ts";
import { validate } from "../core/input/validation.ts";
import { authenticate } from "./auth/authentication.ts";
import { confirmCharge, reportFailedCall } from "./auth/call-outcomes.ts";
import { authorize } from "./auth/policy.ts";
import { checkSameOrigin } from "./auth/same-origin.ts";
import { parseForm, parseJson, parseQuery, readBytes } from "./http/body.ts";
import type { Context } from "./http/context.ts";
import { addCorsHeaders } from "./http/cors.ts";
import { errorBody, errorStatus, toApiError } from "./http/error-body.ts";
import { checkLengths } from "./http/lengths.ts";
import { cameInTheClear } from "./http/origin.ts";
import { tokenChallenge } from "./http/refusals/index.ts";
import { recordRequest } from "./http/request-log.ts";
import { isProtected } from "./http/route-description.ts";
import type { Route } from "./http/route.ts";
import { askOrganization } from "./objects/calls.ts";
import { PUBLIC_ALLOWANCE, throttle } from "./objects/throttle.ts";

/** For a route that takes no body. A field that was sent there must not pass as if it had been obeyed. */
const NO_FIELDS = z.strictObject({});

/** What happens to every request that matches a route: identify, authorize, validate, handle. */
export async function runRoute(context: Context, route: Route, pathParams: Record<string, string>): Promise<unknown> {
  const { request } = context;
  if (route.isEnabled?.(context.config) === false) throw notFound("route");
  // RFC 6749 §3.2
  if (!route.takesPlainHttp && cameInTheClear(request, context.config.OIDC_ISSUER))
    throw invalidField("URL", "must be https. Replace any secret or token that came with this request");
  if (route.access === "browser") checkSameOrigin(context);
  const bytes = route.method === "GET" ? undefined : await readBytes(request, route.bodyFormat);
  const form = bytes && route.bodyFormat === "form" ? parseForm(request, bytes, route.repeatable) : undefined;

  // Admission can depend on the body, but what is wrong with it is said only to a caller that is admitted.
  let body: unknown;
  let bodyError: ApiError | undefined;
  try {
    body =
      bytes &&
      validate(
        route.body ?? NO_FIELDS,
        route.bodyFormat === "signed" ? bytes : (form ?? parseJson(bytes)),
        route.immutable,
      );
  } catch (error) {
    bodyError = toApiError(error);
  }

  // A request with an invalid body counts toward the general allowance, and spares the route's own, small one.
  if (route.throttled)
    await throttle(context, route.throttled === true || bodyError ? PUBLIC_ALLOWANCE : route.throttled);
  if (route.handleWithoutCaller && !bodyError && (await route.handleWithoutCaller(context, body))) return undefined;
  const asked = { route, pathParams, body, isBodyInvalid: bodyError !== undefined };
  const caller = isProtected(route) ? await authenticate(context, asked, form ?? {}) : undefined;
  const agent = caller?.type === "agent" ? caller : undefined;

  try {
    if (caller) authorize(context, caller);
    const params = validate(route.params, pathParams);
    const query = route.query && validate(route.query, parseQuery(request, route.query));
    if (bodyError) throw bodyError;
    if (agent?.target) authorize(context, agent, { target: agent.target });
    if (route.showsStops && agent?.hasUnsavedStops)
      await askOrganization(context, agent.organizationId, (object) => object.saveStops(), { idempotent: true });
    const result = await route.handle(context, { caller: agent, params, query, body });
    if (agent) await confirmCharge(context, agent);
    return result;
  } catch (error) {
    if (agent) await reportFailedCall(context, agent, toApiError(error));
    throw error;
  }
}

/** Turns the outcome of `work` into the answer and the log line. Every answer is made here. */
export async function respond(context: Context, work: () => unknown): Promise<Response> {
  const { request, headers, route } = context;
  let result: unknown;
  let error: ApiError | undefined;
  try {
    addCorsHeaders(headers, request, context.config);
    checkLengths(context);
    result = await work();
    if (result instanceof WebSocket) context.status = 101;
  } catch (thrown) {
    error = toApiError(thrown);
    context.status = errorStatus(error, route?.errorFormat);
    Object.assign(headers, error.options.headers, { "Cache-Control": "no-store" });
    if (error.options.tokenError) headers["WWW-Authenticate"] = tokenChallenge(request, error.options.tokenError);
    result = errorBody(error, route?.errorFormat);
  }

  const { status, requestId } = context;
  headers["X-Request-Id"] = requestId;
  headers["X-Content-Type-Options"] = "nosniff";
  if (status === 503) headers["Retry-After"] = "5";
  // RFC 6749 §5.1
  if (headers["Cache-Control"] === "no-store") headers["Pragma"] = "no-cache";
  if (result !== undefined && status !== 101) headers["Content-Type"] ??= "application/json";
  recordRequest(context, error);
  if (result instanceof WebSocket) return new Response(null, { status, headers, webSocket: result });
  const isJson = typeof result === "object" && !(result instanceof ReadableStream);
  return new Response(isJson ? JSON.stringify(result) : (result as BodyInit | undefined), { status, headers });
}
