// What is stored about people: in Postgres who they are, and in the object alone their sessions, links and grants.
import { expect } from "vitest";
import { must } from "../support/client.ts";
import { OAuthClient } from "../support/grants.ts";
import { invite, newPerson, Visitor } from "../support/people.ts";

export async function addPeople(server) {
  const org = await server.newOrganization();
  const resource = await org.newResource({ scopeDescriptions: { "files:read": "Read your files" } });
  const person = await newPerson(org, "approver", { scopes: ["files:read"] });
  const client = await OAuthClient.register(org, resource);
  await must(200, org.admin.put("client-policy", { block: ["blocked.example.com"] }));
  return {
    ...{ id: org.id, issuer: org.issuer, admin: org.adminClient, resource, clientId: client.clientId },
    ...{ path: person.path, cookies: [...person.visitor.cookies], invited: await invite(org) },
    tokens: await client.login(person),
  };
}

export async function checkPeople(server, { id, issuer, resource, clientId, ...saved }, isRecent) {
  const [org, admin] = [{ id, issuer, server }, await server.login(saved.admin)];
  expect(await must(200, admin.get(saved.path))).toMatchObject({ role: "approver", scopes: ["files:read"] });
  expect((await must(200, admin.get("client-policy"))).block).toEqual(["blocked.example.com"]);
  const visitor = Object.assign(new Visitor(org), { cookies: new Map(saved.cookies) });
  expect(await visitor.isSignedIn()).toBe(isRecent);
  await must(isRecent ? 200 : 400, new Visitor(org).useLink(saved.invited));
  await must(isRecent ? 200 : 400, new OAuthClient(org, { clientId }, resource).refresh(saved.tokens));
}
