/** As in wrangler.toml. Users' data is stored under these names, so they never change. */
type ObjectBinding =
  | "ORGANIZATIONS"
  | "GATHERERS"
  | "KEYRING"
  | "THROTTLES"
  | "METRICS"
  | "COURIERS"
  | "FORWARDERS"
  | "CUSTODIANS"
  | "INSPECTOR"
  | "KEY_SOURCES";

export type Bindings = Record<ObjectBinding, DurableObjectNamespace> & { ASSETS?: Fetcher; EVENTS?: Queue };
