// A user's Worker in which each request stands for a new isolate: it has a client and a verifier of its own.
/* global URL, Response, caches */
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { cacheTokenStore, Verifier } from "../../sdk/typescript/src/verifier/index.ts";

export default {
  async fetch(request, env) {
    const { pathname } = new URL(request.url);
    const stores = { "/kv": env.TOKENS, "/cache": cacheTokenStore(await caches.open("agentidp"), env.RESOURCE) };
    const client = AgentIdPClient.fromEnv(env, { dpop: pathname === "/dpop" });
    const verifier = new Verifier({ resource: env.RESOURCE, client, tokenStore: stores[pathname] });
    const outcome = await verifier.authenticate(request);
    return outcome instanceof Response ? outcome : new Response(outcome.agentId);
  },
};
