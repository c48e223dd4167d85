import { isIP } from "node:net";
import { type Config, ConfigError, readConfig } from "../../core/config.ts";
import { usesTls } from "../../core/forwarding/kafka-settings.ts";
import type { Settings } from "../../local/settings.ts";

export interface Hosts {
  issuer: string;
  /** The host in DID_WEB_DOMAIN, if a Worker could have it. */
  did: string | undefined;
}

export interface Production {
  config: Config;
  /** Undefined on workers.dev, where the Worker's name makes the address. */
  domain: string | undefined;
  hosts: Hosts;
  warnings: string[];
}

/** Cloudflare's limit for one variable or secret. */
const LARGEST_VALUE_BYTES = 5 * 1024;
const MOST_EVENTS_IN_A_REQUEST = 5_000_000;
const KEY_SET_CACHE_SECONDS = 300;
const PRIVATE_NAME = /^[^.]*\.?$|\.(localhost|local|internal|home\.arpa)\.?$/;

function isPublicHttps({ protocol, hostname }: URL): boolean {
  return protocol === "https:" && !isIP(hostname) && !PRIVATE_NAME.test(hostname);
}

export const isOnWorkersDev = (host: string | undefined): boolean => host?.endsWith(".workers.dev") === true;

function didHostOf({ DID_WEB_DOMAIN }: Config, workerName: string): string | undefined {
  const url = DID_WEB_DOMAIN ? URL.parse(`https://${DID_WEB_DOMAIN.replace(/%3A/i, ":")}`) : null;
  if (!url || !isPublicHttps(url) || url.port) return undefined;
  return isOnWorkersDev(url.hostname) && url.hostname.split(".")[0] !== workerName ? undefined : url.hostname;
}

function* issuerProblems(issuer: URL, workerName: string): Generator<string> {
  if (!isPublicHttps(issuer) || issuer.port) yield "OIDC_ISSUER must be https, on a public host name, without a port";
  if (isOnWorkersDev(issuer.hostname) && issuer.hostname.split(".")[0] !== workerName) {
    yield `OIDC_ISSUER on workers.dev must start with the Worker's name, ${workerName} (see --name)`;
  }
}

function* databaseProblems({ DATABASE_URL, DATABASE_HTTP_ENDPOINT }: Config): Generator<string> {
  const { hostname, username, pathname } = new URL(DATABASE_URL);
  if (!username || pathname.length < 2) yield "DATABASE_URL must name a user and a database";
  if (DATABASE_HTTP_ENDPOINT !== undefined) {
    if (!isPublicHttps(new URL(DATABASE_HTTP_ENDPOINT))) {
      yield "DATABASE_HTTP_ENDPOINT must be https, on a public host name";
    }
  } else if (!hostname.endsWith(".neon.tech")) {
    yield "DATABASE_URL must be Neon's, unless DATABASE_HTTP_ENDPOINT names a gateway";
  }
}

function* kafkaProblems(config: Config): Generator<string> {
  if (!config.KAFKA_BROKERS) return;
  if (!config.KAFKA_BROKERS.every((broker) => isPublicHttps(new URL(`https://${broker}`)))) {
    yield "KAFKA_BROKERS must be public host names";
  }
  if (config.KAFKA_TLS_CA) yield "KAFKA_TLS_CA works only when self-hosted: Cloudflare trusts public authorities alone";
  if (config.KAFKA_TLS === undefined && !usesTls(config)) {
    yield "KAFKA_TLS must be true, or false to send audit events over the internet unencrypted";
  }
}

/** Settings that are meant for development or for self-hosting, and what each does on Cloudflare. */
function* outOfPlace(config: Config): Generator<string> {
  if (config.ALLOW_PRIVATE_URLS) {
    yield "ALLOW_PRIVATE_URLS is true, so users' URLs may be plain http or private. Events, client secrets and key sets can then cross the internet unencrypted.";
  }
  if (config.CLIENT_ADDRESS_HEADER && config.CLIENT_ADDRESS_HEADER.toLowerCase() !== "cf-connecting-ip") {
    yield "CLIENT_ADDRESS_HEADER replaces the address that Cloudflare gives. A caller who can send that header chooses its own audited address, and escapes the limits on public routes.";
  }
  if (config.STRIPE_API_URL && new URL(config.STRIPE_API_URL).origin !== "https://api.stripe.com") {
    yield "STRIPE_API_URL is set, so STRIPE_SECRET_KEY and all billing go there, and not to Stripe.";
  }
  if (/^[sr]k_test_/.test(config.STRIPE_SECRET_KEY ?? "")) {
    yield "STRIPE_SECRET_KEY is a test key, so any admin can get a paid tier with a test card.";
  }
  for (const name of ["APP_BASE_URL", "STRIPE_SUCCESS_URL", "STRIPE_CANCEL_URL"] as const) {
    const url = config[name];
    if (url && !isPublicHttps(new URL(url)))
      yield `${name} is not public, so customers may not get back from checkout.`;
  }
  if (config.AUDIT_CHECK_MAX_EVENTS > MOST_EVENTS_IN_A_REQUEST) {
    yield "AUDIT_CHECK_MAX_EVENTS is above its default, so verifying a long log can run into Cloudflare's CPU limit.";
  }
  if (config.KEY_PUBLISH_LEAD_SECONDS < KEY_SET_CACHE_SECONDS) {
    yield "KEY_PUBLISH_LEAD_SECONDS is less than the 5 minutes for which the key set may be cached, so verifiers can refuse a new key's tokens.";
  }
  if (config.OPEN_SIGNUP) yield "OPEN_SIGNUP is true, so anyone can create an organization, at your cost.";
}

function* warningsAbout(config: Config, hosts: Hosts): Generator<string> {
  yield* outOfPlace(config);
  if (config.DID_WEB_DOMAIN && !hosts.did) {
    yield "DID_WEB_DOMAIN is private, has a port or names another Worker, so it is not attached, and DIDs may not resolve.";
  }
  if (config.KAFKA_BROKERS && config.KAFKA_TLS === false)
    yield "KAFKA_TLS is false, so all that goes to Kafka is unencrypted.";
  if (!config.METRICS_TOKEN) yield "Without METRICS_TOKEN, anyone can read /metrics.";
  if (!config.OPERATOR_TOKEN) yield "Without OPERATOR_TOKEN, no one can create an organization or end a leaked key.";
  if (/^(?![^.]*-pooler\.).*\.neon\.tech$/.test(new URL(config.DATABASE_URL).hostname)) {
    yield "DATABASE_URL is not Neon's pooled one, so a burst of queries can run out of connections.";
  }
  if (config.ENCRYPTION_KEY_PREVIOUS.length > 0) {
    yield "ENCRYPTION_KEY_PREVIOUS is set, so a rotation is unfinished. See docs/operating/keys.md.";
  }
}

/** The Worker's own checks, then what Cloudflare needs beyond them. No message repeats a value. */
export function checkForProduction(settings: Settings, workerName: string): Production {
  const config = readConfig(settings);
  const issuer = new URL(config.OIDC_ISSUER);
  const problems = [
    ...issuerProblems(issuer, workerName),
    ...databaseProblems(config),
    ...kafkaProblems(config),
    ...(config.VAULT_ADDR && !isPublicHttps(new URL(config.VAULT_ADDR))
      ? ["VAULT_ADDR must be https, on a public host name"]
      : []),
    ...Object.entries(settings)
      .filter(([, value]) => Buffer.byteLength(value) > LARGEST_VALUE_BYTES)
      .map(([name]) => `${name} must be at most 5 KB`),
  ];
  if (problems.length > 0) throw new ConfigError(`Invalid settings: ${problems.join("; ")}`);
  const hosts = { issuer: issuer.hostname, did: didHostOf(config, workerName) };
  const domain = isOnWorkersDev(hosts.issuer) ? undefined : hosts.issuer;
  return { config, domain, hosts, warnings: [...warningsAbout(config, hosts)] };
}
