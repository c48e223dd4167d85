import { Option, type Command } from "commander";
import type { NewWebhook, Query, WebhookChanges } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError } from "../failure.ts";
import { nameOrId } from "../optional-reads.ts";
import { choice, listCommand, printListing, wholeNumber, words } from "../options.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm, readSecret } from "../prompts.ts";

const SHOWN_ONCE = "Keep the secret now: it is not shown again.";

const HEADER_OPTION = [
  "--header <names>",
  "headers that the receiver needs; stdin has their values, one a line",
  words,
] as const;

type WithHeaderNames<Fields> = Omit<Fields, "headers"> & { header?: string[] };

async function readHeaders(names: string[]): Promise<Record<string, string>> {
  if (names.some((name) => /[:=]/.test(name)))
    throw new CliError("--header takes only a name: send its value on stdin");
  if (new Set(names).size < names.length) throw new CliError("--header has a name twice");
  const values: string[] = [];
  if (process.stdin.isTTY) for (const name of names) values.push(await readSecret(`The value of ${name}`));
  else values.push(...(await readSecret("The value of each header")).trim().split(/\r?\n/));
  if (values.length !== names.length)
    throw new CliError(`stdin must have one line for each header: it has ${values.length}, for ${names.length}`);
  return Object.fromEntries(names.map((name, index) => [name, values[index] ?? ""]));
}

function addDeliveries(webhooks: Command): void {
  webhooks
    .command("test <id>")
    .description("send a test event")
    .action(async (id: string, _, command: Command) => printRecord(command, await asAgent(command).webhooks.test(id)));

  listCommand(webhooks, "list a subscription's deliveries", "deliveries <id>")
    .addOption(
      choice("--status <status>", "only those with this status", ["pending", "delivered", "failed", "dead_letter"]),
    )
    .action((id: string, _, command: Command) =>
      printListing(
        command,
        (query: Query<"listWebhookDeliveries">) => asAgent(command).webhooks.deliveries(id, query),
        ["id", "eventType", "status", "attempts", "lastStatusCode", "lastError"],
      ),
    );

  webhooks
    .command("retry <id> <delivery>")
    .description("send a delivery again")
    .action(async (id: string, deliveryId: string, _, command: Command) => {
      printRecord(command, await asAgent(command).webhooks.retry(id, deliveryId));
    });
}

export function addWebhooks(program: Command): void {
  const webhooks = program.command("webhooks").description("have audit events sent to a URL");

  listCommand(webhooks, "list subscriptions").action((_, command: Command) =>
    printListing(command, (query) => asAgent(command).webhooks.list(query), [
      "id",
      "name",
      "url",
      "events",
      "active",
      "failureCount",
    ]),
  );

  webhooks
    .command("get <id>")
    .description("show a subscription")
    .action(async (id: string, _, command: Command) => printRecord(command, await asAgent(command).webhooks.get(id)));

  webhooks
    .command("create <url>")
    .description("subscribe")
    .requiredOption("--name <name>", "its name")
    .requiredOption("--events <list>", "audit actions, like agent.created, agent.* or *", words)
    .option(...HEADER_OPTION)
    .action(async (url: string, { header, ...fields }: WithHeaderNames<NewWebhook>, command: Command) => {
      const headers = header && (await readHeaders(header));
      printRecord(command, await asAgent(command).webhooks.create({ ...fields, url, headers }));
      note(SHOWN_ONCE);
    });

  webhooks
    .command("update <id>")
    .description("change a subscription")
    .option("--name <name>", "its name")
    .option("--url <url>", "where events go; another host does not get the old headers")
    .option("--events <list>", "which events", words)
    .option("--active", "turn it on")
    .option("--no-active", "turn it off")
    .option(...HEADER_OPTION)
    .addOption(new Option("--clear-headers", "remove its headers").conflicts("header"))
    .action(
      async (id: string, options: WithHeaderNames<WebhookChanges> & { clearHeaders?: true }, command: Command) => {
        const { header, clearHeaders, ...changes } = options;
        const headers = header ? await readHeaders(header) : clearHeaders && {};
        printRecord(command, await asAgent(command).webhooks.update(id, { ...changes, headers }));
      },
    );

  webhooks
    .command("rotate-secret <id>")
    .description("replace its secret")
    .option("--grace <seconds>", "how long the old one also signs", wholeNumber)
    .action(async (id: string, { grace }: { grace?: number }, command: Command) => {
      const name = await nameOrId(command, "webhook", id);
      await confirm(command, `replace the secret of "${name}"`);
      printRecord(command, await asAgent(command).webhooks.rotateSecret(id, { gracePeriodSeconds: grace }));
      note(SHOWN_ONCE);
    });

  webhooks
    .command("delete <id>")
    .description("delete a subscription")
    .action(async (id: string, _, command: Command) => {
      const name = await nameOrId(command, "webhook", id);
      await confirm(command, `delete the subscription "${name}" and its deliveries`);
      await asAgent(command).webhooks.delete(id);
      printDone(command, `Deleted the subscription "${name}"`);
    });

  addDeliveries(webhooks);
}
