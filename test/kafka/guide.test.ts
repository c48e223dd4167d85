import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished, test } from "vitest";
import { followTwice } from "../support/guides.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { startBroker } from "./broker.ts";

/** Kafka's jars come without the scripts that start these classes. */
const SCRIPTS = {
  "kafka-topics.sh": "org.apache.kafka.tools.TopicCommand",
  "kafka-console-consumer.sh": "org.apache.kafka.tools.consumer.ConsoleConsumer",
};

test("the guide's commands print what it shows, twice", { timeout: 300_000 }, async () => {
  const broker = await startBroker();
  onTestFinished(() => broker.stop());
  await using stack = await startOwnStack({ KAFKA_BROKERS: broker.address });
  const bin = mkdtempSync(path.join(tmpdir(), "agentidp-kafka-bin-"));
  onTestFinished(() => rmSync(bin, { recursive: true }));
  const java = `java -XX:TieredStopAtLevel=1 -Dorg.slf4j.simpleLogger.defaultLogLevel=off -cp '${broker.jars}/*'`;
  for (const [name, main] of Object.entries(SCRIPTS)) {
    // The first two arguments are the guide's address of the broker.
    const script = `#!/bin/sh\nshift 2\nexec ${java} ${main} --bootstrap-server ${broker.address} "$@"\n`;
    writeFileSync(path.join(bin, name), script, { mode: 0o755 });
  }
  const env = { PATH: `${bin}:${process.env.PATH}` };
  await followTwice("docs/guides/streaming.md", await stack.server.newOrganization(), { env });
});
