import type { Feature } from "../../http/route.ts";
import { routes } from "./routes.ts";

export const auditFeature: Feature = { name: "Audit", routes };

export { listEvents } from "./queries.ts";
