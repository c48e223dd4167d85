import type { Feature } from "../http/route.ts";
import { deliveryRoutes } from "./deliveries.ts";
import { subscriptionRoutes } from "./subscriptions.ts";

export const webhooksFeature: Feature = { name: "Webhooks", routes: [...subscriptionRoutes, ...deliveryRoutes] };
