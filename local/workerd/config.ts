import { SETTING_NAMES } from "../../core/config.ts";
import type { Bundle } from "./bundle.ts";

/** In MiB. With workerd's own small young generation, collecting garbage takes a tenth of a busy server's time. */
const V8_FLAGS = ["--min-semi-space-size=16", "--max-semi-space-size=16"];

const quote = (text: string): string => JSON.stringify(text);

/**
 * workerd's configuration in Cap'n Proto text. Paths and the address come from the command line, and settings
 * from the environment, so the file holds no secret. A Worker cannot choose whom it trusts, so `certificates` count
 * for all of its connections.
 */
export function workerdConfig(bundle: Bundle, certificates: string[] = []): string {
  const modules = [
    `(name = ${quote(bundle.mainModule)}, esModule = embed ${quote(`/${bundle.mainModule}`)})`,
    ...bundle.wasmModules.map((name) => `(name = ${quote(name)}, wasm = embed ${quote(`/${name}`)})`),
  ];
  const bindings = [
    ...SETTING_NAMES.map((name) => `(name = ${quote(name)}, fromEnvironment = ${quote(name)})`),
    ...bundle.durableObjects.map(
      ({ name, className }) => `(name = ${quote(name)}, durableObjectNamespace = ${quote(className)})`,
    ),
    ...(bundle.staticDir ? ['(name = "ASSETS", service = "static")'] : []),
  ];
  const namespaces = [...new Set(bundle.durableObjects.map(({ className }) => quote(className)))].map(
    (className) => `(className = ${className}, uniqueKey = ${className}, enableSql = true)`,
  );
  const tls = `trustBrowserCas = true, trustedCertificates = [${certificates.map(quote).join(", ")}]`;

  return `using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  v8Flags = [${V8_FLAGS.map(quote).join(", ")}],
  sockets = [(name = "http", http = (), service = "main")],
  services = [
    (name = "main", worker = .worker),
    (name = "objects", disk = (writable = true)),
    ${bundle.staticDir ? '(name = "static", disk = ()),' : ""}
    (name = "internet", network = (allow = ["public", "private", "local"], tlsOptions = (${tls}))),
  ],
);

const worker :Workerd.Worker = (
  compatibilityDate = ${quote(bundle.compatibilityDate)},
  compatibilityFlags = [${bundle.compatibilityFlags.map(quote).join(", ")}],
  modules = [${modules.join(", ")}],
  bindings = [${bindings.join(", ")}],
  durableObjectNamespaces = [${namespaces.join(", ")}],
  durableObjectStorage = (localDisk = "objects"),
);
`;
}
