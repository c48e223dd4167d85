// Servers that call onward for a person, and agents that ask a person first.
import { basic, must } from "./client.ts";
import { FILE_SCOPES, OAuthClient } from "./grants.ts";
import { newPerson } from "./people.ts";

export const CIBA = "urn:openid:params:grant-type:ciba";
export const PAY_SCOPES = ["pay:read", "pay:write"];
export const PAYMENT = [{ type: "payment", amount: "120.00", currency: "EUR", to: "DE02100100109307118603" }];

/** A person with a client of a server, whose agent may call a payments API for them and ask for their approval. */
export async function withServer(server, { organization, org, serverFields, paymentsFields } = {}) {
  org ??= await server.newOrganization(organization);
  const payments = await org.newResource({
    ...{ name: "Payments", scopes: PAY_SCOPES, authorizationDetailsTypes: ["payment"], ...paymentsFields },
  });
  const agent = { ...(await org.newAgent([...PAY_SCOPES, "approvals:request", "tokens:read"])), issuer: org.issuer };
  const resource = await org.newResource({ agentId: agent.agentId, mayCall: [payments.identifier], ...serverFields });
  const person = await newPerson(org, "member", { scopes: [...FILE_SCOPES, ...PAY_SCOPES] });
  const client = await OAuthClient.register(org, resource);

  const ask = (form, { clientId, clientSecret } = agent) => {
    const usual = { login_hint: person.email, scope: "pay:write", authorization_details: JSON.stringify(PAYMENT) };
    const fields = Object.entries({ ...usual, resource: payments.identifier, ...form });
    return server.call("POST", `/o/${org.id}/backchannel`, {
      form: Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
      headers: { Authorization: basic(clientId, clientSecret) },
    });
  };
  const poll = ({ auth_req_id }, as = agent, headers = {}) =>
    server.requestToken({ ...as, issuer: org.issuer }, { grant_type: CIBA, auth_req_id }, headers);
  const waiting = async ({ visitor } = person) => (await must(200, (await visitor.api()).get("approvals"))).data;
  const decide = ({ approvalId }, approve, { visitor } = person) =>
    visitor.post(`approvals/${approvalId}/decision`, { approve });
  /** A request that reached the person, with what both sides know it by. */
  const request = async (form) => ({ ...(await must(200, ask(form))), ...(await waiting())[0] });

  return {
    ...{ org, payments, agent, resource, person, client, ask, poll, waiting, decide, request },
    callOnward: (token, form, headers) =>
      server.exchange(agent, token, { resource: payments.identifier, ...form }, headers),
    async approvedToken(form) {
      const asked = await request(form);
      await must(204, decide(asked, true));
      return (await must(200, poll(asked))).access_token;
    },
  };
}

export const errorOf = async (pending, status = 400) => (await must(status, pending)).error;
