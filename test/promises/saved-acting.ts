// What lets an agent act for a person: a grant with calls onward, approvals and their policy. Also a secret's label.
import { decodeJwt } from "jose";
import { expect } from "vitest";
import { CIBA, errorOf, PAYMENT, withServer } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { OAuthClient } from "../support/grants.ts";
import { Visitor } from "../support/people.ts";

const POLICY = { signInMethods: ["passkey", "sso"], maxSignInAgeSeconds: 300 };
const LABEL = "Saved label";

export async function addActing(server) {
  const { org, payments, agent, resource, person, client, callOnward, request, decide } = await withServer(server);
  const tokens = await client.login(person);
  const onward = (await must(200, callOnward(tokens.access_token))).access_token;
  const approved = await request();
  await must(204, decide(approved, true));
  const waiting = await request({ binding_message: "Saved message" });
  await must(200, org.admin.put("approval-policy", POLICY));
  await must(201, org.admin.post(`agents/${agent.agentId}/credentials`, { label: LABEL }));
  return {
    ...{ id: org.id, issuer: org.issuer, admin: org.adminClient, agent, payments, resource, clientId: client.clientId },
    ...{ party: person.party, email: person.email, cookies: [...person.visitor.cookies] },
    ...{ tokens, onward, approved, waiting },
  };
}

export async function checkActing(server, { id, issuer, agent, payments, party, ...saved }, isRecent) {
  const [org, admin] = [{ id, issuer, server }, await server.login(saved.admin)];
  const poll = ({ auth_req_id }) => server.requestToken(agent, { grant_type: CIBA, auth_req_id });
  const claimsOf = async (pending) => decodeJwt((await must(200, pending)).access_token);
  const forPerson = { sub: party, act: { sub: agent.agentId }, aud: payments.identifier };

  expect(await must(200, admin.get("approval-policy"))).toEqual(POLICY);
  const { data: credentials } = await must(200, admin.get(`agents/${agent.agentId}/credentials`));
  expect(credentials.map(({ label }) => label)).toContain(LABEL);
  expect((await must(200, admin.form("token/introspect", { token: saved.onward }))).active).toBe(isRecent);
  const refreshing = new OAuthClient(org, { clientId: saved.clientId }, saved.resource).refresh(saved.tokens);
  const refreshed = await must(isRecent ? 200 : 400, refreshing);

  if (isRecent) {
    const onward = server.exchange(agent, refreshed.access_token, { resource: payments.identifier });
    expect(await claimsOf(onward)).toMatchObject(forPerson);
    expect(await claimsOf(poll(saved.approved))).toMatchObject({ ...forPerson, authorization_details: PAYMENT });
    expect(await errorOf(poll(saved.approved))).toBe("invalid_grant");

    const visitor = Object.assign(new Visitor(org), { cookies: new Map(saved.cookies) });
    const { data: waiting } = await must(200, (await visitor.api()).get("approvals"));
    expect(waiting).toMatchObject([{ approvalId: saved.waiting.approvalId, bindingMessage: "Saved message" }]);
    // The person signed in by a link, which the saved policy does not take.
    const approve = () => visitor.post(`approvals/${saved.waiting.approvalId}/decision`, { approve: true });
    await must(403, approve());
    await must(200, admin.put("approval-policy", { signInMethods: ["link"] }));
    await must(204, approve());
    expect(await claimsOf(poll(saved.waiting))).toMatchObject({ ...forPerson, authorization_details: PAYMENT });
  } else {
    for (const asked of [saved.approved, saved.waiting])
      expect(["expired_token", "invalid_grant"]).toContain(await errorOf(poll(asked)));
  }

  // The agent's `approvals:request` is still the built-in scope.
  const form = {
    ...{ client_id: agent.clientId, client_secret: agent.clientSecret },
    ...{ login_hint: saved.email, authorization_details: JSON.stringify(PAYMENT) },
  };
  await must(200, server.call("POST", `/o/${id}/backchannel`, { form }));
}
