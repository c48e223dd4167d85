import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

const ACCOUNT = "0123456789abcdef0123456789abcdef";
const API_TOKEN = "the-mock-account-token";
const VERSION = "11111111-2222-3333-4444-555555555555";
const NO_SUCH_WORKER = { status: 404, errors: [{ code: 10007, message: "This Worker does not exist" }] };

/** As much of Cloudflare's API as `wrangler deploy` uses, for one Worker. It is also a proxy that lets nothing out. */
export async function startCloudflare({ onUpload = () => {}, dnsRecords = [] } = {}) {
  const seen = { requests: [], unexpected: [], live: undefined, domains: [], subdomain: undefined };
  let uploaded;

  async function upload(request) {
    const form = await request.formData();
    const metadata = JSON.parse(form.get("metadata"));
    await onUpload();
    // What wrangler's help says of the real one: a secret that is left out stays.
    const kept = (seen.live?.bindings ?? []).filter(
      ({ name, type }) => metadata.keep_bindings?.includes(type) && !metadata.bindings.some((b) => b.name === name),
    );
    const code = await form.get(metadata.main_module).text();
    uploaded = { ...metadata, bindings: [...metadata.bindings, ...kept], code, modules: [...form.keys()] };
    return { id: VERSION, deployment_id: VERSION, resources: { script: { etag: "etag" } } };
  }

  const script = { tag: "tag", migration_tag: "v1", last_deployed_from: "wrangler" };
  const ifLive = (result) => (seen.live ? result : Promise.reject(NO_SUCH_WORKER));
  const routes = {
    "GET services/*": () => ifLive({ default_environment: { environment: "production", script } }),
    "GET scripts/*/secrets": () => ifLive(seen.live?.bindings.filter(({ type }) => type === "secret_text")),
    "GET scripts/*/settings": () => ifLive({ bindings: seen.live?.bindings }),
    "GET workers/*": () => ifLive({ subdomain: seen.subdomain ?? { enabled: false, previews_enabled: false } }),
    "GET scripts/*/deployments": () => ifLive({ deployments: [] }),
    // With no bucket to fill, wrangler takes every file as uploaded already.
    "POST scripts/*/assets-upload-session": async (request) => {
      seen.assets = Object.keys((await request.json()).manifest);
      return { jwt: `e30.${Buffer.from(JSON.stringify({ exp: Date.now() })).toString("base64url")}.c2ln`, buckets: [] };
    },
    "PUT scripts/*": (request) => upload(request).finally(() => (seen.live = uploaded)),
    "POST scripts/*/versions": upload,
    "POST scripts/*/deployments": async (request) => {
      seen.live = { ...uploaded, code_update_strategy: (await request.json()).code_update_strategy };
      return { id: VERSION };
    },
    "PATCH scripts/*/script-settings": () => ({}),
    "GET /user/tokens/verify": () => ({ id: "token", status: "active" }),
    "GET /user": () => ({ email: "operator@example.com" }),
    "GET /accounts": () => [{ id: ACCOUNT, name: "Acme" }],
    "GET /memberships": () => [{ id: "member", account: { id: ACCOUNT, name: "Acme" } }],
    "GET subdomain": () => ({ subdomain: "acme" }),
    "GET scripts/*/subdomain": () => seen.subdomain ?? { enabled: false, previews_enabled: false },
    "POST scripts/*/subdomain": async (request) => (seen.subdomain = await request.json()),
    "POST scripts/*/domains/changeset": async (request) => {
      const conflicting = (await request.json()).filter(({ hostname }) => dnsRecords.includes(hostname));
      return { added: [], removed: [], updated: [], conflicting };
    },
    // One domain to a page.
    "GET domains": ({ url }) => {
      const { service, page } = Object.fromEntries(new URL(url).searchParams);
      const result = seen.domains.slice(page - 1, page).map((domain) => ({ ...domain, service }));
      return Object.assign(result, { info: { total_pages: seen.domains.length } });
    },
    "PUT scripts/*/domains/records": async (request) => (seen.domains = (await request.json()).origins),
  };

  async function answer(incoming) {
    const { method, headers } = incoming;
    const url = new URL(incoming.url, "http://mock");
    const body = await buffer(incoming);
    const key = `${method} ${url.pathname.replace(`/accounts/${ACCOUNT}/workers/`, "")}`;
    seen.requests.push(key);
    if (headers.authorization !== `Bearer ${API_TOKEN}`) {
      throw { status: 400, errors: [{ code: 6003, message: "Invalid request headers" }] };
    }
    const route = routes[key.replace(/(scripts|services|workers)\/[^/]+/, "$1/*")];
    if (route) return route(new Request(url, { method, headers, body: body.length > 0 ? body : undefined }));
    seen.unexpected.push(key);
    throw { status: 400, errors: [{ code: 7003, message: `No route for ${key}` }] };
  }

  const server = createServer(async (incoming, response) => {
    const { status = 200, ...reply } = await answer(incoming).then(
      (result) => ({ success: true, errors: [], result, result_info: result?.info }),
      ({ status = 400, message, errors = [{ code: 1, message }] }) => ({ success: false, status, errors }),
    );
    response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify({ messages: [], ...reply }));
  });
  server.on("connect", ({ url }, socket) => {
    seen.unexpected.push(`CONNECT ${url}`);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;

  return {
    seen,
    account: { CLOUDFLARE_API_TOKEN: API_TOKEN, CLOUDFLARE_ACCOUNT_ID: ACCOUNT },
    environment: { CLOUDFLARE_API_BASE_URL: url, HTTPS_PROXY: url, NO_PROXY: "127.0.0.1" },
    /** The Worker's `env`, less its objects. */
    liveSettings: () => Object.fromEntries(seen.live.bindings.filter((b) => "text" in b).map((b) => [b.name, b.text])),
    [Symbol.asyncDispose]: () => server[Symbol.asyncDispose](),
  };
}
