import { connect as connectPlain, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import type { ISocketFactoryArgs, Producer, SASLOptions } from "kafkajs";
import type { Message } from "../../core/audit/webhooks.ts";
import { usesTls, type KafkaSettings } from "../../core/forwarding/kafka-settings.ts";
import { SECOND, within } from "../../core/time.ts";
import { errorCodeOf, kafkaFault } from "./kafka-faults.ts";
import { loadKafkaJs } from "./kafka-library.ts";
import { ForwardingError, type Sink } from "./sink.ts";

const CONNECTION_TIMEOUT_MS = 3 * SECOND;
const LONGEST_WAIT_MS = 10 * SECOND;
const ALL_REPLICAS = -1;
const TOO_LARGE = ["MESSAGE_TOO_LARGE", "RECORD_LIST_TOO_LARGE"];

function saslOf(settings: KafkaSettings): SASLOptions | undefined {
  const { KAFKA_SASL_MECHANISM: mechanism, KAFKA_SASL_USERNAME: username, KAFKA_SASL_PASSWORD: password } = settings;
  return mechanism && ({ mechanism: mechanism.toLowerCase(), username, password } as SASLOptions);
}

/** Starts at any of them, so that a broker that hangs is not the first to be asked every time. */
function rotated(brokers: string[]): string[] {
  const start = Math.floor(Math.random() * brokers.length);
  return [...brokers.slice(start), ...brokers.slice(0, start)];
}

export class KafkaSink implements Sink {
  /** Brokers take 1 MB at a time by default. A character can be three bytes. */
  readonly batch = { messages: 500, characters: 300_000 };
  readonly #settings: KafkaSettings;
  readonly #sockets: Socket[] = [];
  #producer: Promise<Producer> | undefined;
  #isClosed = false;

  constructor(settings: KafkaSettings) {
    this.#settings = settings;
  }

  /** Without messages, it only logs in and looks the topic up. */
  async send(messages: Message[]): Promise<"stored" | "too-large"> {
    const producer = await (this.#producer ??= this.#inTime(this.#newProducer()));
    const records = messages.map((message) => ({
      key: message.organizationId,
      value: JSON.stringify(message),
      headers: { type: message.type },
    }));
    try {
      await this.#inTime(producer.send({ topic: this.#settings.KAFKA_TOPIC, acks: ALL_REPLICAS, messages: records }));
      return "stored";
    } catch (error) {
      if (TOO_LARGE.includes(errorCodeOf(error) ?? "")) return "too-large";
      throw error;
    }
  }

  /** Not by `disconnect`, which waits for answers that may never come. On an error, kafkajs clears its timers. */
  close(): void {
    this.#isClosed = true;
    for (const socket of this.#sockets.splice(0)) socket.destroy(new Error("The run has ended"));
  }

  async #newProducer(): Promise<Producer> {
    const { Kafka, Partitioners, logLevel } = await loadKafkaJs();
    const brokers = rotated(this.#settings.KAFKA_BROKERS ?? []);
    const producer = new Kafka({
      clientId: "agentidp",
      brokers,
      sasl: saslOf(this.#settings),
      socketFactory: (address) => this.#openSocket(address),
      connectionTimeout: CONNECTION_TIMEOUT_MS,
      enforceRequestTimeout: false,
      // Each retry goes to the next broker. Further attempts are left to the alarm.
      retry: { retries: brokers.length - 1, initialRetryTime: 10, maxRetryTime: 100 },
      logLevel: logLevel.NOTHING,
    }).producer({ createPartitioner: Partitioners.DefaultPartitioner });
    await producer.connect();
    return producer;
  }

  #openSocket({ host, port, onConnect }: ISocketFactoryArgs): Socket {
    if (this.#isClosed) throw new Error("The run has ended");
    const socket = usesTls(this.#settings)
      ? connectTls({ host, port }, onConnect)
      : connectPlain({ host, port }, onConnect);
    this.#sockets.push(socket);
    return socket;
  }

  async #inTime<T>(work: Promise<T>): Promise<T> {
    try {
      const result = await within(LONGEST_WAIT_MS, work);
      if (result === "timeout") throw new ForwardingError("The broker did not answer within 10 s");
      return result;
    } catch (error) {
      throw kafkaFault(error, this.#settings);
    }
  }
}
