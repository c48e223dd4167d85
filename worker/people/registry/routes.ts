import * as z from "zod";
import { personRecord } from "../../../core/database/people-records.ts";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { idParams } from "../../../core/input/fields.ts";
import { checkExpected, scopesAfter } from "../../../core/input/preconditions.ts";
import { personFields } from "../../../core/people/fields.ts";
import { personParty } from "../../../core/people/parties.ts";
import { accessOf, groupsWithin } from "../../../core/people/roles.ts";
import {
  PEOPLE_SUBJECT,
  type PeopleQuery,
  type Person,
  type PersonStop,
} from "../../../durable-objects/organization/index.ts";
import { authorOf, checkResourceScopes } from "../../agents/registry/index.ts";
import { authorize } from "../../auth/policy.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { pageOf, pageQuery, skippedBy, type Page, type PageQuery } from "../../http/paging.ts";
import { API, route, setsOnly } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import {
  checkEmailIsFree,
  checkRoomForPerson,
  loadPerson,
  loadSso,
  planInvitation,
  planPersonUpdate,
  type PersonUpdate,
} from "./changes.ts";
import { makeLink } from "./links.ts";
import {
  invitedPerson,
  newPerson,
  peopleQuery,
  personChanges,
  personSchema,
  presentPerson,
  signInLinkSchema,
  type PersonChanges,
} from "./schemas.ts";

const PATH = `${API}/people`;
const personParams = idParams("person", EXAMPLE.personId);
const NOT_FOUND = { 404: ["PERSON_NOT_FOUND"] };

/** People are read from the organization's object, so an admin can find the one to stop while Postgres is down. */
async function readPeople<T>(
  context: Context,
  { organizationId }: AgentCaller,
  { page, limit, offset, ...filters }: PageQuery & Omit<PeopleQuery, "offset">,
  present: (person: Person) => T,
): Promise<Page<T>> {
  const query = { ...filters, limit, offset: skippedBy({ page, limit, offset }) };
  const { people, total } = await askOrganization(context, organizationId, (object) => object.listPeople(query), {
    idempotent: true,
  });
  return { data: people.map(present), total, page, limit };
}

function namedPerson({ targetPerson }: AgentCaller): Person {
  if (!targetPerson || targetPerson.status === "removed") throw notFound("person");
  return targetPerson;
}

async function stopPerson(
  context: Context,
  caller: AgentCaller,
  taken: Pick<PersonStop, "status" | "scopes">,
): Promise<Person> {
  const before = namedPerson(caller);
  const stop: PersonStop = { type: "person", agentId: personParty(before.personId), ...taken };
  const { person } = await askOrganization(context, caller.organizationId, (object) =>
    object.stop(stop, authorOf(context, caller)),
  );
  return person ?? before;
}

function changePerson(
  context: Context,
  caller: AgentCaller,
  { expected, removeScopes, ...given }: PersonUpdate & Pick<PersonChanges, "expected" | "removeScopes">,
): Promise<Person> {
  const { organizationId } = caller;
  const { personId } = namedPerson(caller);
  return applyChange(context, {
    organizationId,
    subject: personParty(personId),
    async plan(db) {
      const [before, sso] = await Promise.all([loadPerson(db, organizationId, personId), loadSso(db, organizationId)]);
      const access = accessOf(before, sso);
      checkExpected(presentPerson({ ...personRecord(before), access }), expected);
      const update = { ...given, scopes: scopesAfter(access.scopes, { ...given, removeScopes }) };
      await checkResourceScopes(
        db,
        organizationId,
        "scopes",
        update.scopes?.filter((scope) => !before.scopes.includes(scope)),
      );
      // A client sends back the scopes that it read. Those that a group gives must not become the person's own by that.
      const fromGroups = access.scopes.filter((scope) => !before.scopes.includes(scope));
      const scopes = update.scopes?.filter((scope) => !fromGroups.includes(scope)) ?? before.scopes;
      const groups = groupsWithin(before.groups, sso?.groups, update);
      return planPersonUpdate(db, before, { ...update, scopes, groups }, sso);
    },
  });
}

const invite = route({
  method: "POST",
  path: PATH,
  operationId: "invitePerson",
  summary: "Invite a person",
  description: "No mail is sent. Give them the `signInUrl` yourself.",
  access: "agent",
  body: newPerson,
  status: 201,
  response: invitedPerson,
  errors: { 409: ["PERSON_ALREADY_EXISTS", "TOO_MANY_PEOPLE"] },
  handle: (context, { caller: { organizationId }, body }) =>
    applyChange(context, {
      organizationId,
      subject: PEOPLE_SUBJECT,
      async plan(db) {
        await checkResourceScopes(db, organizationId, "scopes", body.scopes);
        await Promise.all([checkEmailIsFree(db, organizationId, body.email), checkRoomForPerson(db, organizationId)]);
        return planInvitation(context.config, db, organizationId, body);
      },
    }),
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listPeople",
  summary: "List people, newest first",
  description: "Works while Postgres is down.",
  access: "agent",
  metering: "admin-reserve",
  query: peopleQuery,
  response: pageOf(personSchema),
  handle: (context, { caller, query }) => readPeople(context, caller, query, presentPerson),
});

const listNames = route({
  method: "GET",
  path: `${API}/person-names`,
  operationId: "listPersonNames",
  summary: "The names of all people, also of those who were removed",
  description: "For showing who a `person:{id}` in the audit log is.",
  access: "agent",
  metering: "admin-reserve",
  query: pageQuery,
  response: pageOf(
    z
      .object({
        personId: personFields.personId,
        name: described(z.string(), "The person's name, or their email if they have none", "Ada Example"),
      })
      .meta({ id: "PersonName" }),
  ),
  handle: (context, { caller, query }) =>
    readPeople(context, caller, { ...query, status: "any" }, ({ personId, name, email }) => ({
      personId,
      name: name ?? email,
    })),
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getPerson",
  summary: "Read a person",
  access: "agent",
  metering: "admin-reserve",
  params: personParams,
  response: personSchema,
  errors: NOT_FOUND,
  handle: (_context, { caller }) => presentPerson(namedPerson(caller)),
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updatePerson",
  summary: "Change, suspend or reactivate a person",
  description:
    "Suspending them ends their sessions, links and tokens. A call that only suspends or removes scopes is a stop, and works while Postgres is down.",
  access: "agent",
  meteringOf: (body) =>
    body.status !== "active" && setsOnly(body, "status", "scopes", "removeScopes") ? "stop" : "admin-reserve",
  leaves: ({ scopes, status }) => ({ scopes, setsStatus: status !== undefined }),
  params: personParams,
  body: personChanges,
  immutable: ["personId", "email", "createdAt"],
  response: personSchema,
  errors: { ...NOT_FOUND, 400: ["IMMUTABLE_FIELD"], 409: ["CHANGED_MEANWHILE"] },
  async handle(context, { caller, body }) {
    const { status, ...others } = body;
    if (!caller.isStop) {
      const changed = await changePerson(context, caller, status === "active" ? { ...others, status } : others);
      if (status !== "suspended") return presentPerson(changed);
      // That change was this call's own, and may have ended the token that it came with.
      context.authority = undefined;
    }
    const scopes = scopesAfter(namedPerson(caller).access.scopes, body);
    return presentPerson(await stopPerson(context, caller, { status: status && "suspended", scopes }));
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "removePerson",
  summary: "Remove a person for good",
  description:
    "Ends their sessions, links, passkeys, connected accounts and tokens, also while Postgres is down. The agents that they sponsor go on: find those with `GET /agents?sponsorId=`.",
  access: "agent",
  metering: "stop",
  params: personParams,
  status: 204,
  errors: NOT_FOUND,
  handle: async (context, { caller }) => void (await stopPerson(context, caller, { status: "removed" })),
});

const createLink = route({
  method: "POST",
  path: `${PATH}/{id}/sign-in-link`,
  operationId: "createSignInLink",
  summary: "Make a sign-in link for a person",
  description:
    "For someone who has signed in before, an admin's link is a recovery: it ends their sessions, passkeys, connected accounts and tokens, and unbinds their company identity. A suspended person's link works once they are reactivated. A link that people make for themselves ends nothing, and ends with the session that made it.",
  access: "agent",
  metering: "quota-exempt",
  params: personParams,
  status: 201,
  response: signInLinkSchema,
  errors: { ...NOT_FOUND, 403: ["FORBIDDEN"] },
  handle(context, { caller, params }) {
    const needsSession = params.id === caller.person?.personId;
    authorize(context, caller, { owners: { agents: [personParty(params.id)], tokens: [] }, needsSession });
    return makeLink(context, caller.organizationId, params.id, authorOf(context, caller));
  },
});

export const routes = [invite, list, listNames, get, update, remove, createLink];
