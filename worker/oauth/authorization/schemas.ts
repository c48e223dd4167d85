import * as z from "zod";
import { CLIENT_KINDS } from "../../../core/clients/clients.ts";

const scope = z.object({ name: z.string(), description: z.string().nullable() });

const resource = z.object({ identifier: z.string(), name: z.string().nullable() });

const parties = {
  organizationName: z.string(),
  person: z.object({ personId: z.guid(), email: z.string(), name: z.string().nullable() }),
  client: z.object({
    name: z.string().describe("The client's own word, unless it is an agent or the CLI"),
    kind: z.enum(CLIENT_KINDS),
    documentHost: z.string().nullable().describe("The host that serves its metadata document"),
    redirectHost: z.string().describe("Where the answer goes: a host, or an app's scheme"),
    isLocal: z.boolean().describe("The answer goes to a program on the person's own device"),
    isAssured: z.boolean().describe("No other program can pose as it"),
  }),
};

export const redirection = z
  .object({ step: z.literal("redirect"), url: z.string() })
  .meta({ id: "AuthorizationRedirect" });

export const authorizationStep = z
  .discriminatedUnion("step", [
    redirection,
    z.object({
      step: z.literal("consent"),
      ...parties,
      resource: resource.nullable().describe("Null for this API"),
      scopes: z.array(
        scope.extend({ isNew: z.boolean().describe("The person has not given it to this client before") }),
      ),
      withheld: z.array(scope).describe("Asked for, and not the person's to give"),
      onward: z
        .array(
          z.object({
            from: resource.describe("The server that would make the call"),
            resource: resource.describe("The API that it would call"),
            scopes: z.array(scope).describe("The most that it could do there"),
            isNew: z.boolean().describe("The person has not consented to all of it before"),
          }),
        )
        .describe("Where the resource's server, and those that it reaches, may call onward for the person"),
      state: z.string().describe("To send back with the decision"),
    }),
    z.object({
      step: z.literal("refused"),
      ...parties,
      error: z.string(),
      message: z.string(),
      url: z.string().describe("Tells the client. The page goes there only on a click"),
    }),
  ])
  .meta({ id: "AuthorizationStep" });

export type AuthorizationStep = z.output<typeof authorizationStep>;
export type Parties = Pick<AuthorizationStep & { step: "consent" }, keyof typeof parties>;
