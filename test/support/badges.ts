import { must } from "./client.ts";

export const askForBadges = (server, { agentId }, options) =>
  server.call("GET", `/v1alpha1/vc/${agentId}/.well-known/vcs.json`, options);

export const askForBadgeKeys = (server, { agentId }, options) =>
  server.call("POST", "/v1alpha1/id/resolve", { json: { id: agentId }, ...options });

/** The compact JWS. */
export async function fetchBadge(server, agent) {
  return (await must(200, askForBadges(server, agent))).vcs[0].value;
}

export const newPublicAgent = (org, fields) => org.newAgent(["agents:read"], { isPublic: true, ...fields });
