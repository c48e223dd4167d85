import type { Feature } from "../../http/route.ts";
import { policyRoutes } from "./policy-routes.ts";
import { register } from "./registration.ts";

export const clientsFeature: Feature = { name: "Clients", routes: [register, ...policyRoutes] };

export { readOutsideClient, type OutsideClient } from "./authentication.ts";
export { fetchClientDocument, isDocumentUrl } from "./documents.ts";
export type { ClientWithUris } from "./metadata.ts";
export { decodeClientId } from "./registered.ts";
