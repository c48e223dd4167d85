import * as z from "zod";
import { clientFacts } from "../../../core/clients/fields.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { personFields } from "../../../core/people/fields.ts";

const scope = z.object({
  name: described(z.string(), "The scope, as tokens spell it", "files:read"),
  description: described(
    z.string().nullable(),
    "What the scope lets a client do. It is null if no one has said",
    "Read your files",
  ),
});

const resource = z.object({
  identifier: described(z.string(), "The URI that the tokens will have in `aud`", EXAMPLE.resource),
  name: described(z.string().nullable(), "The name under which an admin registered the resource, or null", "Files"),
});

const parties = {
  organizationName: described(
    z.string(),
    "The name of the organization that the person is signed in to",
    "Example Corp",
  ),
  person: z.object(personFields).describe("Who is signed in, and is being asked"),
  client: z
    .object({
      name: clientFacts.name,
      kind: clientFacts.kind,
      documentHost: described(
        z.string().nullable(),
        "The host that serves the client's metadata document. It is null if it has none",
        "app.example.com",
      ),
      redirectHost: described(z.string(), "Where the answer goes: a host, or an app's scheme", "app.example.com"),
      isLocal: described(z.boolean(), "Whether the answer goes to a program on the person's own device", false),
      isAssured: described(z.boolean(), "Whether no other program can pose as this client", true),
    })
    .describe("The program that asks to act for the person"),
};

export const redirection = z
  .object({
    step: described(z.literal("redirect"), "Says that the page is to send the browser to `url`", "redirect"),
    url: described(
      z.string(),
      "The client's redirect URI, with a code or an error in its query",
      `${EXAMPLE.redirectUri}?code=example-code`,
    ),
  })
  .meta({ id: "AuthorizationRedirect" });

export const authorizationStep = z
  .discriminatedUnion("step", [
    redirection,
    z.object({
      step: described(z.literal("consent"), "Says that the page is to ask the person", "consent"),
      ...parties,
      resource: resource.nullable().describe("The API that the client wants to call. It is null for this API"),
      scopes: z
        .array(
          scope.extend({
            isNew: described(z.boolean(), "Whether the person has not given it to this client before", true),
          }),
        )
        .describe("What the client gets if the person allows it"),
      withheld: z.array(scope).describe("The scopes that were asked for, and are not the person's to give"),
      onward: z
        .array(
          z.object({
            from: resource.describe("The server that would make the call"),
            resource: resource.describe("The API that it would call"),
            scopes: z.array(scope).describe("The most that it could do there"),
            isNew: described(z.boolean(), "Whether the person has not consented to all of it before", true),
          }),
        )
        .optional()
        .describe("Where the resource's server, and those that it reaches, may call onward for the person"),
      state: described(z.string(), "What was shown, sealed. Send it back with the decision", EXAMPLE.sealedState),
    }),
    z.object({
      step: described(z.literal("refused"), "Says that the page is to show why the request cannot go on", "refused"),
      ...parties,
      error: described(z.string(), "OAuth's name for the cause (RFC 6749 §4.1.2.1)", "access_denied"),
      message: described(
        z.string(),
        "The cause in words, to show to the person",
        "The organization does not allow this client",
      ),
      url: described(
        z.string(),
        "The URL that tells the client of the error. The page goes there only on a click",
        `${EXAMPLE.redirectUri}?error=access_denied`,
      ),
    }),
  ])
  .meta({ id: "AuthorizationStep" });

export type AuthorizationStep = z.output<typeof authorizationStep>;
export type Parties = Pick<AuthorizationStep & { step: "consent" }, keyof typeof parties>;
