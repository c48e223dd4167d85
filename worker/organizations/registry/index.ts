import type { Feature } from "../../http/route.ts";
import { routes } from "./routes.ts";

export const organizationsFeature: Feature = { name: "Organizations", routes };

export { loadOrganization, planOrganizationUpdate } from "./changes.ts";
export { organizationFields } from "./schemas.ts";
