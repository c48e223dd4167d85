import { X509Certificate } from "node:crypto";
import * as z from "zod";

const SASL_MECHANISMS = ["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] as const;
const BROKERS_ERROR = "must be host:port pairs separated by commas, like kafka.example.com:9092, with no scheme";

function isBroker(text: string): boolean {
  const port = Number(/^[\w.-]+:(\d{1,5})$/.exec(text)?.[1]);
  return port >= 1 && port <= 65_535 && URL.canParse(`https://${text}`);
}

const certificates = z.string().transform((text, context) => {
  const blocks = text.replaceAll("\\n", "\n").split(/(?<=-----END CERTIFICATE-----)/);
  try {
    // The text is not kept as a secret, so a key that was pasted with the certificate is refused.
    if (!text.includes("PRIVATE KEY"))
      return blocks.filter((block) => block.trim()).map((block) => new X509Certificate(block).toString());
  } catch {
    // Reported below.
  }
  context.addIssue("must be the text of one or more PEM certificates, not a path or a key");
  return z.NEVER;
});

export const kafkaSettings = z.object({
  KAFKA_BROKERS: z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .refine((brokers) => brokers.length > 0 && brokers.every(isBroker), BROKERS_ERROR)
    .optional(),
  KAFKA_TOPIC: z
    .string()
    .regex(/^(?!\.\.?$)[\w.-]{1,249}$/, "must be at most 249 letters, digits, _, . and -")
    .default("agentidp-events"),
  KAFKA_TLS: z.stringbool({ error: "must be true or false" }).optional(),
  KAFKA_TLS_CA: certificates.optional(),
  KAFKA_SASL_MECHANISM: z
    .string()
    .toUpperCase()
    .pipe(z.enum(SASL_MECHANISMS, { error: "must be PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512" }))
    .optional(),
  KAFKA_SASL_USERNAME: z.string().optional(),
  KAFKA_SASL_PASSWORD: z.string().optional(),
});

export type KafkaSettings = z.output<typeof kafkaSettings>;

/** A password travels without TLS only if the operator says so. */
export function usesTls(settings: KafkaSettings): boolean {
  return settings.KAFKA_TLS ?? (settings.KAFKA_TLS_CA !== undefined || settings.KAFKA_SASL_MECHANISM !== undefined);
}

export function kafkaConflictIn(settings: KafkaSettings): string | undefined {
  const names = ["KAFKA_SASL_MECHANISM", "KAFKA_SASL_USERNAME", "KAFKA_SASL_PASSWORD"] as const;
  const given = names.find((name) => settings[name] !== undefined);
  const missing = names.find((name) => settings[name] === undefined);
  if (given && missing) return `${missing} is required with ${given}`;
  if (settings.KAFKA_TLS_CA && !usesTls(settings)) return "KAFKA_TLS_CA is set, but KAFKA_TLS is false";
  return undefined;
}
