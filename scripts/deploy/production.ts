import { isIP } from "node:net";
import { type Config, ConfigError, readConfig } from "../../core/config.ts";
import { usesTls } from "../../core/forwarding/kafka-settings.ts";
import type { Settings } from "../../local/settings.ts";

export interface Production {
  config: Config;
  /** Undefined on workers.dev, where the Worker's name makes the address. */
  domain: string | undefined;
  warnings: string[];
}

/** Cloudflare's limit for one variable or secret. */
const LARGEST_VALUE_BYTES = 5 * 1024;
const PRIVATE_NAME = /^[^.]*\.?$|\.(localhost|local|internal|home\.arpa)\.?$/;

function isPublicHttps({ protocol, hostname }: URL): boolean {
  return protocol === "https:" && !isIP(hostname) && !PRIVATE_NAME.test(hostname);
}

const isOnWorkersDev = ({ hostname }: URL): boolean => hostname.endsWith(".workers.dev");

function* issuerProblems(issuer: URL, workerName: string): Generator<string> {
  if (!isPublicHttps(issuer) || issuer.port) yield "OIDC_ISSUER must be https, on a public host name, without a port";
  if (isOnWorkersDev(issuer) && issuer.hostname.split(".")[0] !== workerName) {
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

function* warningsAbout(config: Config): Generator<string> {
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
  return { config, domain: isOnWorkersDev(issuer) ? undefined : issuer.hostname, warnings: [...warningsAbout(config)] };
}
