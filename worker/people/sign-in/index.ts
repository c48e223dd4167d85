import type { Feature } from "../../http/route.ts";
import { routes } from "./routes.ts";
import { sessionRoutes } from "./sessions.ts";

export const signInFeature: Feature = { name: "Signing in", routes: [...routes, ...sessionRoutes] };

export { readCookie, sessionDigestOf, setCookie } from "./cookies.ts";
export { linkSecret, readSignInOptions } from "./routes.ts";
export { openState, sealState, STATE_LIFETIME_MS } from "./sealed-state.ts";
export { FROM_BROWSER, organizationParams, SIGN_IN_ERRORS, signedIn, startSession } from "./sessions.ts";
export { challengeSchema, credentialSchema, registrationOptions, verifyRegistration } from "./webauthn.ts";
