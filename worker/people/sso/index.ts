import type { Feature } from "../../http/route.ts";
import { receiveLogout } from "./logout.ts";
import { settingRoutes } from "./settings.ts";
import { signInRoutes } from "./sign-in.ts";

export const ssoFeature: Feature = {
  name: "Company sign-in",
  routes: [...settingRoutes, ...signInRoutes, receiveLogout],
};

export { joinByAssertion } from "./arrivals.ts";
