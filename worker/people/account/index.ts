// What people see and end of their own: their sessions and their passkeys.
import * as z from "zod";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { idParams, timestamp } from "../../../core/input/fields.ts";
import { sessionExpiry } from "../../../core/people/fields.ts";
import { pageFrom, pageOf, pageQuery } from "../../http/paging.ts";
import { route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { personSchema, presentPerson } from "../registry/index.ts";
import { PATH, personOf, readAccount, sessionIdOf } from "./own-account.ts";
import { passkeyRoutes } from "./passkeys.ts";

const sessionSchema = z
  .object({
    sessionId: described(z.guid(), "The id by which the session is ended. It is not the cookie", EXAMPLE.id),
    method: described(
      z.enum(["link", "passkey", "sso"]),
      "How the person signed in: by a link, a passkey or the company's provider",
      "passkey",
    ),
    isCurrent: described(z.boolean(), "Whether this call's token comes from this session", true),
    ipAddress: described(
      z.string().nullable(),
      "The address that the sign-in came from. It is null if that is not known",
      EXAMPLE.ipAddress,
    ),
    userAgent: described(
      z.string().nullable(),
      "The `User-Agent` of the browser that signed in. It is null if it sent none",
      "Mozilla/5.0",
    ),
    createdAt: described(timestamp, "When the person signed in", EXAMPLE.time),
    expiresAt: sessionExpiry,
  })
  .meta({ id: "Session" });

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getOwnPerson",
  summary: "The person who is signed in",
  access: "agent",
  metering: "quota-exempt",
  response: personSchema,
  handle: (_context, { caller }) => presentPerson(personOf(caller)),
});

const listSessions = route({
  method: "GET",
  path: `${PATH}/sessions`,
  operationId: "listOwnSessions",
  summary: "List one's own sessions, newest first",
  access: "agent",
  metering: "quota-exempt",
  query: pageQuery,
  response: pageOf(sessionSchema),
  async handle(context, { caller, query }) {
    const { sessions } = await readAccount(context, caller);
    const shown = sessions.map(({ sessionId, method, ipAddress, userAgent, createdAt, expiresAt }) => ({
      ...{ sessionId, method, isCurrent: sessionId === sessionIdOf(caller), ipAddress, userAgent },
      createdAt: new Date(createdAt).toISOString(),
      expiresAt: new Date(expiresAt).toISOString(),
    }));
    return pageFrom(shown, query);
  },
});

const endSession = route({
  method: "DELETE",
  path: `${PATH}/sessions/{id}`,
  operationId: "endOwnSession",
  summary: "End one of one's own sessions, and its tokens",
  access: "agent",
  metering: "stop",
  params: idParams("session"),
  status: 204,
  errors: { 404: ["SESSION_NOT_FOUND"] },
  async handle(context, { caller, params }) {
    const { personId } = personOf(caller);
    const { hasEnded } = await askOrganization(context, caller.organizationId, (object) =>
      object.endSession(personId, params.id, caller.actor),
    );
    if (!hasEnded) throw notFound("session");
  },
});

export const accountFeature: Feature = {
  name: "One's own account",
  routes: [get, listSessions, endSession, ...passkeyRoutes],
};

export { personOf };
