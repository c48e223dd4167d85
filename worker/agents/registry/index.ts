import type { Feature } from "../../http/route.ts";
import { limitRoutes } from "./default-limits.ts";
import { routes } from "./routes.ts";
import { stopRoutes } from "./stop-routes.ts";

export const agentsFeature: Feature = { name: "Agents", routes: [...routes, ...stopRoutes, ...limitRoutes] };

export { changeAgentsLogins, checkActive, checkNotWithdrawn } from "./login-changes.ts";
export { planRegistration } from "./changes.ts";
export { DID_KEY_ALGORITHM, didOf, instanceDid, openDidKey, planDidKey } from "./did-key.ts";
export { checkAgentIds, checkResourceScopes, loadAgent } from "./queries.ts";
export { applyStop, authorOf } from "./stops.ts";
