import { usesTls, type KafkaSettings } from "../../core/forwarding/kafka-settings.ts";
import { ForwardingError } from "./sink.ts";

const BY_ERROR_CODE: Record<string, string> = {
  UNKNOWN_TOPIC_OR_PARTITION: "The topic in KAFKA_TOPIC does not exist",
  TOPIC_AUTHORIZATION_FAILED: "The Kafka user may not write to the topic",
  SASL_AUTHENTICATION_FAILED: "The broker refused KAFKA_SASL_USERNAME or KAFKA_SASL_PASSWORD",
  UNSUPPORTED_SASL_MECHANISM: "The broker does not offer KAFKA_SASL_MECHANISM",
  ILLEGAL_SASL_STATE: "The broker does not expect SASL on this port",
};

/** kafkajs wraps an error once for each layer that could have tried again. */
function rootOf(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootOf(error.cause) : error;
}

/** The name that Kafka's protocol has for the error, if the broker sent one. */
export function errorCodeOf(error: unknown): string | undefined {
  const root = rootOf(error);
  return root instanceof Error && "type" in root && typeof root.type === "string" ? root.type : undefined;
}

function explain(error: unknown, settings: KafkaSettings): string {
  const code = errorCodeOf(error);
  if (code) return BY_ERROR_CODE[code] ?? `The broker answered ${code}`;
  const name = error instanceof Error ? error.name : "";
  if (name === "KafkaJSSASLAuthenticationError") return "The broker refused KAFKA_SASL_USERNAME or KAFKA_SASL_PASSWORD";
  if (name === "KafkaJSConnectionClosedError") return "The broker closed the connection. It may expect TLS or SASL";
  // workerd does not tell a Worker why a TLS handshake failed.
  return usesTls(settings)
    ? "No broker could be reached over TLS with a trusted certificate"
    : "No broker could be reached without TLS";
}

export function kafkaFault(error: unknown, settings: KafkaSettings): ForwardingError {
  if (error instanceof ForwardingError) return error;
  const cause = rootOf(error);
  return new ForwardingError(explain(cause, settings), { cause });
}
