// What people see and end of their own: their sessions and their passkeys.
import * as z from "zod";
import { notFound } from "../../../core/errors.ts";
import { idParams, timestamp } from "../../../core/input/fields.ts";
import { pageFrom, pageOf, pageQuery } from "../../http/paging.ts";
import { route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { personSchema, presentPerson } from "../registry/index.ts";
import { PATH, personOf, readAccount, sessionIdOf } from "./own-account.ts";
import { passkeyRoutes } from "./passkeys.ts";

const sessionSchema = z
  .object({
    sessionId: z.guid(),
    method: z.enum(["link", "passkey", "sso"]),
    isCurrent: z.boolean(),
    ipAddress: z.string().nullable(),
    userAgent: z.string().nullable(),
    createdAt: timestamp,
    expiresAt: timestamp,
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
  params: idParams,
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
