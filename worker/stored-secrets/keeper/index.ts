import type { Feature } from "../../http/route.ts";
import { keeperRoutes } from "./routes.ts";

export const keeperFeature: Feature = { name: "Keeper", routes: keeperRoutes };
