import type { Command } from "commander";
import type { NewWebhook, Query, WebhookChanges } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { nameOrId } from "../optional-reads.ts";
import { choice, listCommand, printListing, wholeNumber, words } from "../options.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm } from "../prompts.ts";

const SHOWN_ONCE = "Keep the secret now: it is not shown again.";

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
    .action(async (url: string, fields: NewWebhook, command: Command) => {
      printRecord(command, await asAgent(command).webhooks.create({ ...fields, url }));
      note(SHOWN_ONCE);
    });

  webhooks
    .command("update <id>")
    .description("change a subscription")
    .option("--name <name>", "its name")
    .option("--url <url>", "where events go")
    .option("--events <list>", "which events", words)
    .option("--active", "turn it on")
    .option("--no-active", "turn it off")
    .action(async (id: string, changes: WebhookChanges, command: Command) => {
      printRecord(command, await asAgent(command).webhooks.update(id, changes));
    });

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
