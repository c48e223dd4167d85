// The routes for people, in the form that expected-access.ts describes.
import { randomUUID } from "node:crypto";
import { LOOPBACK, OAuthClient } from "../support/grants.ts";
import { invite, newPerson, secretOf } from "../support/people.ts";
import { addProvider, connect, startMockProvider } from "../support/providers.ts";

const admin = (status, prepare, more) => ({ allow: ["org:admin"], status, prepare, ...more });
const onPerson = (status, more) =>
  admin(status, async ({ org }) => ({ params: { id: (await invite(org)).personId } }), { seenByOthers: 404, ...more });
const own = (status, json) => ({
  allow: "any person",
  status,
  prepare: () => ({ params: { id: randomUUID() }, json }),
});

/** No token counts here, so every caller gets what a browser without a cookie does. */
const inBrowser = (status, bodyOf) => ({
  allow: "anyone",
  status,
  prepare: async ({ server, org }) => ({
    params: { id: org.id, providerId: randomUUID(), approvalId: randomUUID() },
    headers: { Origin: server.url },
    json: await bodyOf?.(org),
  }),
});

const everyRole = (status) => ({ byRole: { approver: status, auditor: status, member: status } });

/** The caller's own if it is a person. */
async function onGrant({ org, person }) {
  const owner = person ?? (await newPerson(org));
  await (await OAuthClient.register(org)).authorize(owner, { scope: "openid" });
  return { params: { id: (await owner.api.get("grants")).body.data[0].grantId } };
}

/** The earlier ones are deleted, or the matrix would reach the most that an organization may have. */
async function withNewProvider({ org }) {
  for (const { providerId } of (await org.admin.get("providers")).body.data)
    await org.admin.delete(`providers/${providerId}`);
  return addProvider(org, await startMockProvider(), { revocationEndpoint: null });
}

const onProvider = (status) =>
  admin(status, async (facts) => ({ params: { id: (await withNewProvider(facts)).providerId } }), {
    seenByOthers: 404,
  });

/** The caller's own if it is a person. */
async function onAccount(facts) {
  const owner = facts.person ?? (await newPerson(facts.org));
  return { params: { id: (await connect(owner, await withNewProvider(facts))).accountId } };
}

export const EXPECTED_FOR_PEOPLE = {
  "POST /api/v1/people": admin(201, () => ({ json: { email: `${randomUUID()}@example.com`, role: "member" } })),
  "GET /api/v1/people": admin(200),
  "GET /api/v1/people/{id}": onPerson(200),
  "PATCH /api/v1/people/{id}": onPerson(200),
  "DELETE /api/v1/people/{id}": onPerson(204),
  "POST /api/v1/people/{id}/sign-in-link": onPerson(201),
  "GET /api/v1/person-names": { allow: ["audit:read", "access:approve", "org:admin"], status: 200 },
  "POST /api/v1/organizations/{id}/sign-in-link": {
    allow: "operator",
    status: 201,
    prepare: ({ org }) => ({ params: org, json: { email: "first@example.com" } }),
  },

  // These get past the policy, and then find no setting, passkey or host name.
  "GET /api/v1/sso": admin(404),
  "PUT /api/v1/sso": admin(400),
  "DELETE /api/v1/sso": admin(404),
  "GET /api/v1/me": own(200),
  "GET /api/v1/me/sessions": own(200),
  "DELETE /api/v1/me/sessions/{id}": own(404),
  "GET /api/v1/me/passkeys": own(200),
  "POST /api/v1/me/passkeys/options": own(409),
  "POST /api/v1/me/passkeys": own(400),
  "DELETE /api/v1/me/passkeys/{id}": own(404),

  "GET /api/v1/grants": admin(200, undefined, everyRole(200)),
  "DELETE /api/v1/grants/{id}": admin(204, onGrant, { seenByOthers: 404, ...everyRole(204) }),
  "GET /api/v1/client-policy": admin(200),
  "PUT /api/v1/client-policy": admin(200, () => ({ json: { allow: "any" } })),
  "GET /api/v1/approvals": own(200),
  "GET /api/v1/approval-policy": admin(200, undefined, everyRole(200)),
  "PUT /api/v1/approval-policy": admin(200, () => ({ json: {} })),
  "POST /api/v1/token/spend": {
    allow: ["tokens:read"],
    takesSecret: true,
    status: 200,
    prepare: () => ({ form: { token: "none" } }),
  },
  "POST /o/{id}/backchannel": {
    allow: "client",
    status: 400,
    prepare: ({ org }) => ({ params: org, form: { login_hint: "nobody@example.com" } }),
  },
  "POST /o/{id}/approvals/{approvalId}/decision": inBrowser(401, () => ({ approve: true })),
  "POST /api/v1/providers": admin(201, () => ({
    json: { preset: "github", identifier: `urn:uuid:${randomUUID()}`, clientId: "id", clientSecret: "secret" },
  })),
  "GET /api/v1/providers": admin(200),
  "GET /api/v1/providers/{id}": onProvider(200),
  "PATCH /api/v1/providers/{id}": onProvider(200),
  "DELETE /api/v1/providers/{id}": onProvider(204),
  "GET /api/v1/me/providers": own(200),
  "GET /api/v1/connected-accounts": admin(200, undefined, everyRole(200)),
  "DELETE /api/v1/connected-accounts/{id}": admin(204, onAccount, { seenByOthers: 404, ...everyRole(204) }),
  "GET /o/{id}/providers/{providerId}/connect": inBrowser(200),
  "GET /o/{id}/providers/{providerId}/callback": inBrowser(200),
  "POST /o/{id}/providers/{providerId}/review": inBrowser(401, () => ({})),
  "POST /o/{id}/providers/{providerId}/connect": inBrowser(401, () => ({ personId: randomUUID(), version: "1" })),
  "POST /o/{id}/providers/{providerId}/callback": inBrowser(401, () => ({ query: "?code=a&state=b" })),
  "GET /api/v1/userinfo": { allow: "any agent", status: 200 },
  "POST /api/v1/userinfo": { allow: "any agent", status: 200 },

  "POST /o/{id}/register": inBrowser(201, () => ({ redirect_uris: [LOOPBACK] })),
  "GET /o/{id}/authorize": inBrowser(200),
  "POST /o/{id}/authorize/review": inBrowser(401, () => ({ query: "" })),
  "POST /o/{id}/authorize/decision": inBrowser(401, () => ({ state: "forged", allow: true })),
  "GET /o/{id}/sign-in": inBrowser(200),
  "GET /o/{id}/sso/{providerId}/callback": inBrowser(200),
  "POST /o/{id}/sign-in/options": inBrowser(200),
  "POST /o/{id}/sign-in/link": inBrowser(200, async (org) => ({ link: secretOf(await invite(org)) })),
  "POST /o/{id}/sign-in/passkey/options": inBrowser(409),
  "POST /o/{id}/sign-in/passkey": inBrowser(400, () => ({ state: "forged", credential: { id: "any" } })),
  "POST /o/{id}/sign-in/sso": inBrowser(404),
  "POST /o/{id}/sso/{providerId}/callback": inBrowser(400, () => ({ query: "?code=a&state=b" })),
  "POST /o/{id}/sso/{providerId}/logout": inBrowser(400),
  "POST /o/{id}/session/token": inBrowser(401),
  "POST /o/{id}/session/end": inBrowser(204),
};
