import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import kafkajs from "kafkajs";
import { reservePort } from "../../local/system/ports.ts";
import { fromMaven } from "../clients/tools.ts";

const run = promisify(execFile);
const POM = path.join(import.meta.dirname, "pom.xml");
const PROTOCOLS = ["PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"];

export const USER = "agentidp";
/** One for each mechanism, so that a login shows which of them was used. */
export const PASSWORDS = { PLAIN: "plain-pässword", "SCRAM-SHA-256": "short-scram", "SCRAM-SHA-512": "long-scram" };

/** It is self-signed, and names `localhost` but not its address. */
export async function newCertificate() {
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "-"];
  const names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"];
  const { stdout } = await run("openssl", ["req", "-x509", "-days", "2", ...key, ...names]);
  return { withKey: stdout, certificate: stdout.slice(stdout.indexOf("-----BEGIN CERTIFICATE")) };
}

function properties(folder, ports) {
  const login = "org.apache.kafka.common.security";
  const listeners = (host, names) => names.map((name) => `${name}://${host}:${ports[name]}`).join();
  return `
    process.roles=broker,controller
    node.id=1
    log.dirs=${folder}/data
    controller.quorum.voters=1@127.0.0.1:${ports.CONTROLLER}
    controller.listener.names=CONTROLLER
    listener.security.protocol.map=CONTROLLER:PLAINTEXT,${PROTOCOLS.map((name) => `${name}:${name}`).join()}
    listeners=${listeners("127.0.0.1", Object.keys(ports))}
    advertised.listeners=${listeners("127.0.0.1", ["PLAINTEXT", "SASL_PLAINTEXT"])},${listeners("localhost", ["SSL", "SASL_SSL"])}
    ssl.keystore.type=PEM
    ssl.keystore.location=${folder}/broker.pem
    sasl.enabled.mechanisms=${Object.keys(PASSWORDS).join()}
    listener.name.sasl_plaintext.sasl.enabled.mechanisms=SCRAM-SHA-256
    listener.name.sasl_plaintext.scram-sha-256.sasl.jaas.config=${login}.scram.ScramLoginModule required;
    listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config=${login}.scram.ScramLoginModule required;
    listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=${login}.scram.ScramLoginModule required;
    listener.name.sasl_ssl.plain.sasl.jaas.config=${login}.plain.PlainLoginModule required user_${USER}="${PASSWORDS.PLAIN}";
    auto.create.topics.enable=false
    offsets.topic.replication.factor=1
    offsets.topic.num.partitions=1
    group.initial.rebalance.delay.ms=0
    log.cleaner.dedupe.buffer.size=2000000
    broker.heartbeat.interval.ms=500
    broker.session.timeout.ms=4000
  `;
}

/** Apache Kafka on loopback, with a listener for each security protocol. */
export async function startBroker() {
  const [jars, { withKey, certificate }] = await Promise.all([fromMaven("kafka", POM), newCertificate()]);
  const folder = mkdtempSync(path.join(tmpdir(), "agentidp-kafka-"));
  const names = ["CONTROLLER", ...PROTOCOLS];
  const reservations = await Promise.all(names.map(() => reservePort(0)));
  const ports = Object.fromEntries(names.map((name, index) => [name, reservations[index].port]));
  const config = path.join(folder, "server.properties");
  writeFileSync(config, properties(folder, ports), "latin1");
  writeFileSync(path.join(folder, "broker.pem"), withKey);
  const address = `127.0.0.1:${ports.PLAINTEXT}`;

  const jvm = ["-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", `${jars}/*`];
  const children = new Set();
  function java(stdio, ...args) {
    const child = spawn("java", [...jvm, ...args], { stdio });
    children.add(child.on("exit", () => children.delete(child)));
    return child;
  }
  const kill = (child) => children.has(child) && child.kill("SIGKILL") && once(child, "exit");

  let server;
  function start() {
    server = java(["ignore", "ignore", "pipe"], "kafka.Kafka", config);
    let output = "";
    return new Promise((resolve, reject) => {
      server.on("close", () => reject(new Error(`Kafka did not start:\n${output.slice(-4000)}`)));
      createInterface(server.stderr).on("line", (line) => {
        output = `${output.slice(-4000)}${line}\n`;
        if (line.includes("Kafka Server started")) resolve();
      });
    });
  }

  const users = ["SCRAM-SHA-256", "SCRAM-SHA-512"].flatMap((mechanism) => [
    "--add-scram",
    `${mechanism}=[name=${USER},password=${PASSWORDS[mechanism]}]`,
  ]);
  const format = ["format", "--cluster-id", "YWdlbnRpZHAtdGVzdHMtMQ", "--config", config, ...users];
  await run("java", [...jvm, "kafka.tools.StorageTool", ...format]);
  for (const { release } of reservations) release();
  await start();

  return {
    ports,
    address,
    certificate,
    jars,
    start,
    kill: () => kill(server),
    /** A frozen broker takes connections, and answers nothing. */
    freeze: () => server.kill("SIGSTOP"),

    async createTopic(topic, settings = {}) {
      const admin = new kafkajs.Kafka({ brokers: [address], logLevel: kafkajs.logLevel.NOTHING }).admin();
      const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
      await admin.connect();
      await admin.createTopics({ topics: [{ topic, numPartitions: 3, configEntries }], waitForLeaders: false });
      await admin.disconnect();
    },

    /** Runs Kafka's console consumer. The list that it gives grows with each record of the topic. */
    consume(topic) {
      const printed = ["partition", "headers", "key"].flatMap((part) => ["--property", `print.${part}=true`]);
      const flags = ["--bootstrap-server", address, "--topic", topic, "--from-beginning", ...printed];
      const main = "org.apache.kafka.tools.consumer.ConsoleConsumer";
      const consumer = java(["ignore", "pipe", "ignore"], main, ...flags);
      const records = [];
      createInterface(consumer.stdout).on("line", (line) => {
        const [partition, headers, key, value] = line.split("\t");
        if (value) records.push({ partition, headers, key, message: JSON.parse(value) });
      });
      return Object.assign(records, { [Symbol.asyncDispose]: async () => void (await kill(consumer)) });
    },

    async stop() {
      await Promise.all([...children].map(kill));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
