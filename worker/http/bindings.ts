/** As in wrangler.toml. Users' data is stored under these names, so they never change. */
type ObjectBinding =
  "ORGANIZATIONS" | "KEYRING" | "THROTTLES" | "METRICS" | "COURIERS" | "CUSTODIANS" | "INSPECTOR" | "KEY_SOURCES";

export type Bindings = Record<ObjectBinding, DurableObjectNamespace> & { ASSETS?: Fetcher };
