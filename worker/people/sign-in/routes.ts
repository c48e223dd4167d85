// None of these is limited by address: an agent that shares an admin's address could then keep the admin out.
import * as z from "zod";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { described } from "../../../core/input/described.ts";
import { text } from "../../../core/input/fields.ts";
import { personFields, linkKind, challengeState } from "../../../core/people/fields.ts";
import type { SignInOptions } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { openState, sealState } from "./sealed-state.ts";
import { FROM_BROWSER, SIGN_IN_ERRORS, signedIn, startSession } from "./sessions.ts";
import {
  authenticationOptions,
  challengeSchema,
  credentialSchema,
  offersPasskeys,
  verifyAuthentication,
} from "./webauthn.ts";

export const linkSecret = described(text(512), "What follows the `#` in a sign-in link", "example-link-secret");

export function readSignInOptions(context: Context, organizationId: string, link?: string): Promise<SignInOptions> {
  const digest = link && sha256Hex(link);
  return askOrganization(context, organizationId, (object) => object.signInOptions(organizationId, digest), {
    idempotent: true,
  });
}

const getOptions = route({
  ...FROM_BROWSER,
  path: "/o/{id}/sign-in/options",
  operationId: "getSignInOptions",
  summary: "How one can sign in to an organization, and whose a link is",
  description: "It does not spend the link.",
  body: z.strictObject({ link: linkSecret.optional() }),
  response: z
    .object({
      organizationName: described(
        z.string(),
        "The name of the organization, for the sign-in page to show",
        "Example Corp",
      ),
      passkeys: described(
        z.boolean(),
        "Whether passkeys can be used. It is false where the server has an address and no host name",
        true,
      ),
      sso: z
        .object({
          host: described(z.string(), "The host that the browser will be sent to", "login.example.com"),
          required: described(
            z.boolean(),
            "Whether people must sign in there, and not by a link or a passkey alone",
            false,
          ),
        })
        .nullable()
        .describe("The company's sign-in provider. It is null if none is set up"),
      link: z
        .object({
          kind: linkKind,
          email: personFields.email,
          name: personFields.name,
          needsSso: described(
            z.boolean(),
            "Whether the link works only together with a sign-in at the company's provider",
            false,
          ),
        })
        .nullable()
        .describe("Whose the link is. It is null alike for a link that is missing, wrong, used or expired"),
    })
    .meta({ id: "SignInOptions" }),
  errors: { 404: ["ORGANIZATION_NOT_FOUND"] },
  async handle(context, { params: { id }, body }) {
    const { name = id, sso, link } = await readSignInOptions(context, id, body.link);
    return {
      organizationName: name,
      passkeys: offersPasskeys(context.config),
      sso: sso ? { host: sso.authorizationHost, required: sso.required } : null,
      link: link
        ? { kind: link.kind, email: link.person.email, name: link.person.name, needsSso: link.needsSso }
        : null,
    };
  },
});

const signInByLink = route({
  ...FROM_BROWSER,
  path: "/o/{id}/sign-in/link",
  operationId: "signInByLink",
  summary: "Spend a sign-in link, and start a session",
  body: z.strictObject({ link: linkSecret }),
  response: signedIn,
  errors: SIGN_IN_ERRORS,
  handle: (context, { params, body }) =>
    startSession(context, params.id, { method: "link", digest: sha256Hex(body.link) }),
});

const passkeyPurpose = (organizationId: string): string => `passkey sign-in ${organizationId}`;

const beginPasskeySignIn = route({
  ...FROM_BROWSER,
  path: "/o/{id}/sign-in/passkey/options",
  operationId: "beginPasskeySignIn",
  summary: "Get a challenge for `navigator.credentials.get()`",
  response: challengeSchema,
  errors: { 409: ["PASSKEYS_UNAVAILABLE"] },
  async handle({ config }, { params }) {
    const options = await authenticationOptions(config);
    return { options, state: await sealState(config, passkeyPurpose(params.id), { challenge: options.challenge }) };
  },
});

const signInByPasskey = route({
  ...FROM_BROWSER,
  path: "/o/{id}/sign-in/passkey",
  operationId: "signInByPasskey",
  summary: "Answer that challenge, and start a session",
  body: z.strictObject({
    state: challengeState,
    credential: credentialSchema.describe("What `navigator.credentials.get()` gave, as its `toJSON()` has it"),
  }),
  response: signedIn,
  errors: { ...SIGN_IN_ERRORS, 409: ["PASSKEYS_UNAVAILABLE"] },
  async handle(context, { params: { id }, body: { credential, state: sealed } }) {
    const failed = refusalError({ ok: false, reason: "sign_in_failed" });
    const state = await openState<{ challenge: string }>(context.config, passkeyPurpose(id), sealed);
    if (!state) throw failed;
    const { passkey } = await askOrganization(context, id, (object) => object.findPasskey(id, credential.id), {
      idempotent: true,
    });
    const counter = passkey && (await verifyAuthentication(context.config, state.challenge, credential, passkey));
    if (counter === undefined) throw failed;
    return startSession(context, id, { method: "passkey", credentialId: credential.id, counter, challenge: state.use });
  },
});

export const routes = [getOptions, signInByLink, beginPasskeySignIn, signInByPasskey];
