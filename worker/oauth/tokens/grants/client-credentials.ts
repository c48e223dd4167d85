import type { Grant } from "./grant.ts";

/** RFC 6749 §4.4: the client's authentication is the grant. */
export const clientCredentials: Grant = {
  type: "client_credentials",
  prepare: () => ({ type: "client_credentials" }),
};
