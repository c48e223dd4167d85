import * as z from "zod";
import { readPrivateKey, SIGNING_ALGORITHMS } from "./crypto/signing-keys.ts";
import { kafkaConflictIn, kafkaSettings } from "./forwarding/kafka-settings.ts";

const LOOPBACK_HOST = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function isSecureUrl(url: URL | null): url is URL {
  return url?.protocol === "https:" || (url?.protocol === "http:" && LOOPBACK_HOST.test(url.hostname));
}

function isIssuer(text: string): boolean {
  const url = URL.parse(text);
  return isSecureUrl(url) && (text === url.origin || text === `${url.origin}/`);
}

function isPostgresUrl(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && /^postgres(ql)?:$/.test(url.protocol) && url.hostname !== "";
}

function wholeNumber(min: number, max: number, fallback: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error }).default(fallback);
}

const required = z.string({ error: "is required" });
const flag = z.stringbool({ error: "must be true or false" });
const secureUrl = z
  .string()
  .refine((text) => isSecureUrl(URL.parse(text)), "must be an https URL (http on loopback only)");
const list = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
const encryptionKey = required.regex(/^[0-9a-f]{64}$/i, "must be 64 hex digits (openssl rand -hex 32)");
const bearerSecret = z.string().regex(/^[!-~]{32,}$/, "must be at least 32 characters, without spaces");
const origin = z
  .string()
  .refine((text) => text === "*" || URL.parse(text)?.origin === text, "must be * or origins like https://example.com");

const vaultName = z
  .string()
  .transform((text) => text.replace(/^\/+|(?<!\/)\/+$/g, ""))
  .pipe(z.string().regex(/^\w[\w.-]*(\/\w[\w.-]*)*$/, "must be names of letters, digits, _, . and -, joined by /"));

const signingKey = z.string().transform((pem, context) => {
  const key = readPrivateKey(pem);
  if (key) return key;
  context.addIssue("must be an unencrypted PEM private key: RSA of 2048 bits or more, P-256 or Ed25519");
  return z.NEVER;
});

const settings = z.object({
  OIDC_ISSUER: required.refine(isIssuer, "must be an https origin like https://id.example.com (http on loopback only)"),
  DATABASE_URL: required.refine(isPostgresUrl, "must be a postgres:// URL"),
  DATABASE_HTTP_ENDPOINT: secureUrl.optional(),
  ENCRYPTION_KEY: encryptionKey,
  ENCRYPTION_KEY_PREVIOUS: list.pipe(z.array(encryptionKey)).default([]),
  OPERATOR_TOKEN: bearerSecret.optional(),
  METRICS_TOKEN: bearerSecret.optional(),
  JWT_ALGORITHM: z.enum(SIGNING_ALGORITHMS, { error: "must be RS256, ES256 or EdDSA" }).optional(),
  JWT_PRIVATE_KEY: signingKey.optional(),
  KEY_ROTATION_DAYS: wholeNumber(0, 3_650, 90),
  KEY_PUBLISH_LEAD_SECONDS: wholeNumber(0, 604_800, 900),
  REFRESH_GRACE_SECONDS: wholeNumber(0, 86_400, 600),
  REFRESH_IDLE_DAYS: wholeNumber(1, 3_650, 30),
  REFRESH_LIFETIME_DAYS: wholeNumber(1, 3_650, 90),
  JOURNAL_MAX_BACKLOG: wholeNumber(10, 5_000_000, 1_000_000),
  GATHER_ABOVE_CALLS_PER_SECOND: wholeNumber(0, 1_000_000, 500),
  AUDIT_CHECK_MAX_EVENTS: wholeNumber(10, 1_000_000_000, 5_000_000),
  RATE_LIMIT_MAX_REQUESTS: wholeNumber(1, 1_000_000_000, 100),
  RATE_LIMIT_WINDOW_MS: wholeNumber(100, 3_600_000, 60_000),
  CORS_ORIGIN: list.pipe(z.array(origin)).default(["*"]),
  CLIENT_ADDRESS_HEADER: z
    .string()
    .regex(/^[\w-]+$/, "must be a header's name")
    .optional(),
  A2A_ENABLED: flag.default(true),
  OPEN_SIGNUP: flag.default(false),
  COMPLIANCE_ENABLED: flag.default(true),
  STRIPE_SECRET_KEY: z
    .string()
    .regex(/^[sr]k_\w+$/, "must be a secret or restricted key of Stripe's")
    .optional(),
  STRIPE_WEBHOOK_SECRET: z
    .string()
    .regex(/^whsec_\S+$/, "must start with whsec_")
    .optional(),
  STRIPE_PRICE_ID: z.string().optional(),
  STRIPE_PRICE_ID_PRO: z.string().optional(),
  STRIPE_PRICE_ID_ENTERPRISE: z.string().optional(),
  STRIPE_SUCCESS_URL: secureUrl.optional(),
  STRIPE_CANCEL_URL: secureUrl.optional(),
  STRIPE_API_URL: secureUrl.optional(),
  APP_BASE_URL: secureUrl.optional(),
  ALLOW_PRIVATE_URLS: flag.default(false),
  FEDERATION_JWKS_CACHE_TTL_SECONDS: wholeNumber(1, 86_400, 3_600),
  DID_DOCUMENT_CACHE_TTL_SECONDS: wholeNumber(0, 86_400, 300),
  DID_WEB_DOMAIN: z
    .string()
    .regex(/^[a-z0-9.-]+((:|%3A)\d+)?$/i, "must be a host name, with a port if needed")
    .optional(),
  SECRET_STORE: z.enum(["sha256", "bcrypt", "vault"], { error: "must be sha256, bcrypt or vault" }).default("sha256"),
  VAULT_ADDR: secureUrl.optional(),
  VAULT_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, "must not have spaces")
    .optional(),
  VAULT_KV_MOUNT: vaultName.optional(),
  VAULT_MOUNT: vaultName.optional(),
  VAULT_NAMESPACE: vaultName.optional(),
  VAULT_SYNC_INTERVAL_SECONDS: wholeNumber(1, 86_400, 900),
  ...kafkaSettings.shape,
});

export type Config = z.output<typeof settings>;

/** Every setting that the Worker reads. */
export const SETTING_NAMES = Object.keys(settings.shape) as (keyof Config)[];

/** The settings that must be stored as secrets and never printed. */
export const SECRET_SETTING_NAMES: (keyof Config)[] = [
  "DATABASE_URL",
  "ENCRYPTION_KEY",
  "ENCRYPTION_KEY_PREVIOUS",
  "JWT_PRIVATE_KEY",
  "KAFKA_SASL_PASSWORD",
  "METRICS_TOKEN",
  "OPERATOR_TOKEN",
  "STRIPE_SECRET_KEY",
  "STRIPE_WEBHOOK_SECRET",
  "VAULT_TOKEN",
];

/** Names each bad setting and what it must be, and never repeats a value. */
export class ConfigError extends Error {
  override name = "ConfigError";
}

const parsed = new WeakMap<object, Config>();

/** Validates the settings in `env`, once per object. A blank setting counts as unset. */
export function readConfig(env: object): Config {
  const known = parsed.get(env);
  if (known) return known;

  const given = Object.fromEntries(
    SETTING_NAMES.map((name) => {
      const value = (env as Record<string, string | number | boolean | null | undefined>)[name];
      return [name, String(value ?? "").trim() || undefined];
    }),
  );
  if (given["VAULT_ADDR"]) given["SECRET_STORE"] ??= "vault";
  const result = settings.safeParse(given);
  if (!result.success) {
    const problems = new Set(result.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`));
    throw new ConfigError(`Invalid settings: ${[...problems].join("; ")}`);
  }
  const conflict = conflictIn(result.data);
  if (conflict) throw new ConfigError(`Invalid settings: ${conflict}`);
  parsed.set(env, result.data);
  return result.data;
}

function conflictIn(config: Config): string | undefined {
  const { JWT_ALGORITHM, JWT_PRIVATE_KEY, VAULT_KV_MOUNT, VAULT_MOUNT } = config;
  if (JWT_ALGORITHM && JWT_PRIVATE_KEY && JWT_ALGORITHM !== JWT_PRIVATE_KEY.algorithm)
    return `JWT_PRIVATE_KEY is a key for ${JWT_PRIVATE_KEY.algorithm}, but JWT_ALGORITHM differs`;
  // Without Stripe's webhooks, an organization could pay and never get its tier.
  if (config.STRIPE_SECRET_KEY && !config.STRIPE_WEBHOOK_SECRET)
    return "STRIPE_WEBHOOK_SECRET is required with STRIPE_SECRET_KEY";
  if (config.SECRET_STORE === "vault" && !config.VAULT_ADDR) return "VAULT_ADDR is required with SECRET_STORE=vault";
  if (config.VAULT_ADDR && !config.VAULT_TOKEN) return "VAULT_TOKEN is required with VAULT_ADDR";
  if (VAULT_KV_MOUNT && VAULT_MOUNT && VAULT_KV_MOUNT !== VAULT_MOUNT)
    return "VAULT_KV_MOUNT and VAULT_MOUNT are one setting, and differ";
  return kafkaConflictIn(config);
}

/** The public URL of one of this server's paths. The Host header is never used. */
export function publicUrl(config: Config, path: string): string {
  return config.OIDC_ISSUER.replace(/\/$/, "") + path;
}
