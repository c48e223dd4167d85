// A person's app, on the MCP TypeScript SDK.
import { Client, StreamableHTTPClientTransport, UnauthorizedError } from "@modelcontextprotocol/client";
import { expect, onTestFinished } from "vitest";

/** What an app gives the SDK: its metadata, and somewhere to keep things. */
export function newProvider(redirectUrl, fields) {
  const kept = {};
  return {
    kept,
    redirectUrl,
    clientMetadata: {
      client_name: "Editor",
      redirect_uris: [redirectUrl],
      grant_types: ["authorization_code", "refresh_token"],
      token_endpoint_auth_method: "none",
    },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: (discovery) => void (kept.discovery = discovery),
    invalidateCredentials: (what) => void delete kept[what],
    redirectToAuthorization: (link) => void (kept.link = link),
    ...fields,
  };
}

export async function logIn({ mcp, allow }, authProvider) {
  const newTransport = () => new StreamableHTTPClientTransport(new URL(mcp.url), { authProvider });
  const newClient = () => new Client({ name: "editor", version: "1.0.0" });
  const consent = async (transport) => transport.finishAuth((await allow(authProvider.kept.link)).searchParams);
  const [first, transport, client] = [newTransport(), newTransport(), newClient()];
  await expect(newClient().connect(first)).rejects.toThrow(UnauthorizedError);
  await consent(first);
  await client.connect(transport);
  onTestFinished(() => client.close());
  return {
    call: async (name, input) => (await client.callTool({ name, arguments: input })).content[0].text,
    consent: () => consent(transport),
  };
}
