// The contract is in ../../servers.ts.
import { createServer } from "node:http";
import { protect, Verifier } from "../../../../sdk/typescript/src/verifier/express.ts";

const REQUIREMENTS = {
  "/read": ["files:read"],
  "/write": ["files:read", "files:write"],
  "/approved": [{ approved: "payment" }],
  "/pay": ["pay:write", { approved: "payment", spend: true }],
};

const { env } = process;
const verifier = new Verifier({
  resource: env.VERIFIER_RESOURCE,
  revocation: env.VERIFIER_REVOCATION,
  maxFeedAgeMs: env.VERIFIER_MAX_FEED_AGE_MS && Number(env.VERIFIER_MAX_FEED_AGE_MS),
  publicUrl: env.VERIFIER_PUBLIC_URL,
  requireDpop: env.VERIFIER_REQUIRE_DPOP === "true",
  advertisedIssuer: env.VERIFIER_ADVERTISED_ISSUER,
  scopesSupported: env.VERIFIER_SCOPES_SUPPORTED?.split(" "),
});

const server = createServer({ maxHeaderSize: 128 * 1024 }, (request, response) => {
  const requirements = REQUIREMENTS[request.url.split("?")[0]] ?? [];
  protect(verifier, ...requirements)(request, response, (error) => {
    if (error) throw error;
    const { agent } = request;
    response.setHeader("Content-Type", "application/json");
    response.end(JSON.stringify({ ...agent, personId: agent.personId ?? null, expiresAt: agent.expiresAt / 1000 }));
  });
});
server.listen(0, "127.0.0.1", () => console.log(String(server.address().port)));

process.stdin.resume().on("end", () => {
  verifier.close();
  server.close();
});
