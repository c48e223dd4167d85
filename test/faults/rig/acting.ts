import { decodeJwt } from "jose";
import { CIBA, PAYMENT, withServer } from "../../support/acting.ts";
import { basic } from "../../support/client.ts";

/** An organization whose agent acts for a person. The set-up is plain, and the calls that it gives go through the ledger. */
export async function startActing({ server, ledger }) {
  const organization = { tier: "enterprise", limits: { requestsPerMinute: null } };
  const { org, agent, person, client, payments, waiting } = await withServer(server, { organization });
  const { access_token: personsToken } = await client.login(person);
  const { agentId } = agent;
  const send = (kind, facts, request) =>
    ledger.send(kind, { organizationId: org.id, person: person.party, ...facts }, request);
  const asAgent = (kind, facts, path, form) =>
    send(kind, { agentId, ...facts }, { path, form, authorization: basic(agent.clientId, agent.clientSecret) });

  async function getToken(kind, facts, form) {
    const call = await asAgent(kind, facts, `/o/${org.id}/token`, form);
    const text = call.body?.access_token;
    return Object.assign(call, text && { madeToken: { text, jti: decodeJwt(text).jti } });
  }

  const ask = (fault) =>
    asAgent("ask", { fault }, `/o/${org.id}/backchannel`, {
      ...{ login_hint: person.email, scope: "pay:write", authorization_details: JSON.stringify(PAYMENT) },
    });

  return {
    ...{ org, person, ask },
    authorize: () => client.authorize(person),
    redeem({ code, verifier }, fault) {
      const form = { grant_type: "authorization_code", client_id: client.clientId, code, code_verifier: verifier };
      return send("redeem", { usesUp: code, fault }, { path: `/o/${org.id}/token`, form });
    },
    /** A request that has reached the person, with what both sides know it by. */
    request: async () => ({ ...(await ask()).body, ...(await waiting())[0] }),
    approve(request, fault) {
      const { cookies, origin } = person.visitor;
      const headers = { Origin: origin, Cookie: [...cookies].map((pair) => pair.join("=")).join("; ") };
      const path = `/o/${org.id}/approvals/${request.approvalId}/decision`;
      const facts = { agentId, fault, mayChangeNothing: request.mayBeApproved };
      request.mayBeApproved = true;
      return send("approve", facts, { path, headers, json: { approve: true } });
    },
    poll: ({ approvalId, auth_req_id }, fault) =>
      getToken("poll", { usesUp: approvalId, fault }, { grant_type: CIBA, auth_req_id }),
    spend: (token, fault) => asAgent("spend", { token, fault }, "token/spend", { token: token.text }),
    callOnward: (fault) =>
      getToken(
        "callOnward",
        { fault },
        {
          grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
          subject_token_type: "urn:ietf:params:oauth:token-type:access_token",
          ...{ subject_token: personsToken, resource: payments.identifier },
        },
      ),
    suspendPerson() {
      const [authorization, json] = [`Bearer ${org.admin.token}`, { status: "suspended" }];
      return send("suspendPerson", {}, { method: "PATCH", path: person.path, authorization, json });
    },
  };
}
