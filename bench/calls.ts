// Single requests, for setting up and for checking. Load goes through generator.ts.
import { basic } from "../test/support/client.ts";

const AT_ONCE = 16;

/** The answer's body, or an error that shows what came instead. */
export async function call(url, { method = "GET", headers, body } = {}) {
  const response = await fetch(url, { method, headers, body });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${url} answered ${response.status} ${text}`);
  return text ? JSON.parse(text) : undefined;
}

export function post(server, { path, headers, body }) {
  return call(server.url + path, { method: "POST", headers, body });
}

export function formRequest(path, form, headers = {}) {
  const body = new URLSearchParams(form).toString();
  return { path, headers: { "Content-Type": "application/x-www-form-urlencoded", ...headers }, body };
}

export function jsonRequest(path, token, json) {
  const headers = { "Content-Type": "application/json", Authorization: `Bearer ${token}` };
  return { path, headers, body: JSON.stringify(json) };
}

export const asClient = ({ clientId, clientSecret }) => ({ Authorization: basic(clientId, clientSecret) });

export function tokenRequest(server, client, form = {}) {
  return formRequest(server.paths.token, { grant_type: "client_credentials", ...form }, asClient(client));
}

export async function getToken(server, client, form) {
  return (await post(server, tokenRequest(server, client, form))).access_token;
}

/** Runs `make` `count` times, a few at once. */
export async function makeMany(count, make) {
  const made = [];
  let started = 0;
  async function work() {
    for (let index = started++; index < count; index = started++) made[index] = await make(index);
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return made;
}
