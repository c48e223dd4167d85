import { randomUUID } from "node:crypto";
import { must } from "./client.ts";

export const secretOf = ({ signInUrl }) => new URL(signInUrl).hash.slice(1);

export function invite(org, role = "member", fields = {}) {
  return must(201, org.admin.post("people", { email: `${randomUUID()}@example.com`, role, ...fields }));
}

/** What a browser does on the sign-in pages, without a browser: it names its origin, and keeps cookies. */
export class Visitor {
  cookies = new Map();

  constructor(org) {
    this.org = org;
    this.origin = new URL(org.issuer).origin;
  }

  get cookie() {
    return [...this.cookies].map((pair) => pair.join("=")).join("; ");
  }

  /** `path` is under the organization's issuer. */
  async post(path, json, headers) {
    const answer = await this.org.server.call("POST", `/o/${this.org.id}/${path}`, {
      json,
      headers: { Origin: this.origin, Cookie: this.cookie, ...headers },
    });
    for (const cookie of answer.headers.getSetCookie()) this.cookies.set(...cookie.split(";")[0].split("="));
    return answer;
  }

  useLink(link) {
    return this.post("sign-in/link", { link: secretOf(link) });
  }

  async usePasskey(authenticator) {
    const { options, state } = await must(200, this.post("sign-in/passkey/options"));
    return this.post("sign-in/passkey", { state, credential: authenticator.get(options, this.origin) });
  }

  /** The API, with a new token of the session. */
  async api() {
    return this.org.server.as((await must(200, this.post("session/token"))).access_token);
  }

  async isSignedIn() {
    return (await this.post("session/token")).status === 200;
  }
}

/** Someone who has been invited and has signed in. */
export async function newPerson(org, role, fields) {
  const person = await invite(org, role, fields);
  const visitor = new Visitor(org);
  await must(200, visitor.useLink(person));
  const { personId } = person;
  return { ...person, visitor, api: await visitor.api(), party: `person:${personId}`, path: `people/${personId}` };
}

export async function addPasskey({ api, visitor }, authenticator) {
  const { options, state } = await must(200, api.post("me/passkeys/options"));
  return api.post("me/passkeys", { state, credential: authenticator.create(options, visitor.origin) });
}
