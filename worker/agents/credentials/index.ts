import type { Feature } from "../../http/route.ts";
import { routes } from "./routes.ts";

export const credentialsFeature: Feature = { name: "Credentials", routes };

export { planCredential } from "./changes.ts";
