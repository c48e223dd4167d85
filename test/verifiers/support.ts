import { request as send } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll } from "vitest";
import { server } from "../support/shared.ts";
import { build, LANGUAGES, startServer } from "./servers.ts";
import { startWire } from "./wire.ts";

export const ACCEPTED = "accepted";
export const REVOKED = "401 The token has been revoked";
export const NOT_SIGNED = "401 The token is not one that the issuer signed";
export const CANNOT_CHECK = "503 Tokens cannot be checked at the moment";
export const SOON = { timeout: 15_000, interval: 20 };

/** The first build or install may take longer than a test is given. */
export const buildServers = () => beforeAll(() => Promise.all(LANGUAGES.map(build)), 600_000);

export const bearer = (token) => ({ Authorization: `Bearer ${token}` });

export const outcomeOf = ({ status, body }) => (status === 200 ? ACCEPTED : `${status} ${body?.error_description}`);

/** Unlike `fetch`, this sends the path as it is written, any Host, and a header twice if it is a list. */
function callAt(url, path, headers = {}, method = "GET") {
  return new Promise((resolve, reject) => {
    const request = send(url, { path, method, headers, agent: false }, async (answer) => {
      const body = await text(answer);
      const isJson = body !== "" && /^application\/json/.test(answer.headers["content-type"]);
      resolve({ status: answer.statusCode, headers: answer.headers, body: isJson ? JSON.parse(body) : body });
    });
    request.on("error", reject).end();
  });
}

/** An organization with a resource, an agent that may call it, and an agent for its verifier. */
export async function newWorld({ at = server, identifier } = {}) {
  const org = await at.newOrganization();
  const resource = await org.newResource(identifier && { identifier });
  const [agent, guard] = await Promise.all([
    org.newAgent(["files:read", "files:write", "tokens:delegate"]),
    org.newAgent(["tokens:read", "agents:read"]),
  ]);
  const newToken = (form, client = agent) => at.token(client, { resource: resource.identifier, ...form });
  return { at, org, resource, agent, guard, newToken };
}

/** The world's API in one language. It reaches AgentIdP by a wire with these `faults`, and logs in under `loginPath`. */
export async function startApi(language, atEnd, { world, faults, loginPath = "", ...options } = {}) {
  world ??= await newWorld();
  const wire = await startWire(world.at.url, faults);
  const login = { ...world.guard, apiUrl: wire.url + loginPath };
  const starting = startServer(language, login, { resource: world.resource.identifier, ...options });
  const { url, pid, log, stop } = await starting.catch((error) => {
    wire.close();
    throw error;
  });
  atEnd(() => stop().finally(wire.close));
  const call = (...request) => callAt(url, ...request);
  return {
    ...world,
    wire,
    url,
    pid,
    log,
    stop,
    call,
    outcome: async (token, path = "/") => outcomeOf(await call(path, bearer(await token))),
    caller: async (token) => (await call("/", bearer(await token))).body,
  };
}

/** One API for all the tests of a `describe`. The object is filled before they run. */
export function sharedApi(language, options) {
  const api = {};
  let stop;
  beforeAll(async () => void Object.assign(api, await startApi(language, (end) => (stop = end), options)));
  afterAll(() => stop?.());
  return api;
}
