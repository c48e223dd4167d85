import type { Feature } from "../../http/route.ts";
import { actionRoutes } from "./actions.ts";
import { requestRoutes } from "./requests.ts";
import { ruleRoutes } from "./rules.ts";

export const accessFeature: Feature = {
  name: "Access requests",
  routes: [...ruleRoutes, ...requestRoutes, ...actionRoutes],
};
