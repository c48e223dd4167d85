import type { Feature } from "../../http/route.ts";
import { recordRoutes } from "./routes.ts";
import { syncRoutes } from "./sync-routes.ts";

export const recordsFeature: Feature = { name: "Records", routes: [...recordRoutes, ...syncRoutes] };

export { loadRecord } from "./changes.ts";
export { reportSync, syncReport } from "./sync-routes.ts";
