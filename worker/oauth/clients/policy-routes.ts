import * as z from "zod";
import { describeChanges } from "../../../core/audit/changes.ts";
import { described } from "../../../core/input/described.ts";
import { text, uniqueList } from "../../../core/input/fields.ts";
import { API, route } from "../../http/route.ts";
import { readSettings, replaceSetting } from "../../objects/organization-settings.ts";
import { changedFields } from "../../objects/write-path.ts";
import { LONGEST_CLIENT_ID } from "./registered.ts";

const PATH = `${API}/client-policy`;

/** An entry that can match nothing would look like a block, and be none. */
function canMatch(entry: string): boolean {
  if (/^https?:\/\//i.test(entry)) return URL.parse(entry)?.href === entry && new URL(entry).pathname !== "/";
  return /^(?:[\w.+-]+:?|\[::1\])$/.test(entry) && !entry.startsWith(".");
}

const entries = uniqueList(
  text(LONGEST_CLIENT_ID).refine(
    canMatch,
    "must be a client's id, a host like example.com, or an app's scheme like cursor:",
  ),
  200,
);

const clientPolicy = z
  .strictObject({
    allow: described(
      z.union([z.literal("any"), entries]).default("any"),
      "`any`, or a list of the only clients that people may consent to: ids, hosts with their subdomains, or apps' schemes",
      "any",
    ),
    block: described(
      entries.default([]),
      "Ids, hosts or schemes of clients that are refused even if they are allowed",
      ["untrusted.example.com"],
    ),
  })
  .meta({
    id: "ClientPolicy",
    description: "Clients' ids, hosts (with their subdomains), or apps' schemes. The CLI is outside it",
  });

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getClientPolicy",
  summary: "Read which clients people may consent to",
  access: "agent",
  metering: "admin-reserve",
  response: clientPolicy,
  handle: async (context, { caller }) => (await readSettings(context, caller.organizationId)).clientPolicy,
});

const replace = route({
  method: "PUT",
  path: PATH,
  operationId: "replaceClientPolicy",
  summary: "Replace which clients people may consent to",
  description: "The grants of a client that it no longer allows end, with their tokens.",
  access: "agent",
  metering: "admin-reserve",
  body: clientPolicy,
  response: clientPolicy,
  async handle(context, { caller, body }) {
    await replaceSetting(context, caller.organizationId, { clientPolicy: body }, ({ clientPolicy: before }) => ({
      action: "client_policy.updated",
      metadata: { changes: describeChanges(before, body, changedFields(before, body)) },
      effects: [{ type: "client-policy-changed" }],
    }));
    return body;
  },
});

export const policyRoutes = [get, replace];
