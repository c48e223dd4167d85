import type { Command } from "commander";
import { REQUEST_STATUSES } from "../../core/stored-secrets/moves.ts";
import type { AccessRequest, AccessRules, AccessVerdict, Query } from "../../sdk/typescript/src/index.ts";
import { chainText, requesterOf, unprovenWarning } from "../chains.ts";
import { asAgent } from "../connection.ts";
import { parseJson, readText } from "../files/text.ts";
import { nameOrId, readForQuestion } from "../optional-reads.ts";
import { choice, listCommand, printListing, wholeNumber } from "../options.ts";
import { note, printDone, printRecord, printValue, wantsJson } from "../output.ts";
import { PersonNames } from "../person-names.ts";
import { confirm, isConfirmed, readSecret, readToken } from "../prompts.ts";
import { addKeeper } from "./keeper.ts";

interface RecordOptions {
  vaultPath?: string;
  keeperUid?: string;
  keeper?: boolean;
}

interface RequestOptions {
  reason: string;
  duration: number;
  oneTimeShare?: boolean;
}

const requestersOf = (request: AccessRequest): string[] => requesterOf(request).chain ?? [];

function warnIfUnproven(request: AccessRequest, names: PersonNames): void {
  const warning = unprovenWarning(requesterOf(request), names);
  if (warning) note(warning);
}

async function printRequest(command: Command, request: AccessRequest, names = new PersonNames(command)): Promise<void> {
  if (wantsJson(command)) return printRecord(command, request);
  await names.learn([...requestersOf(request), request.decidedBy]);
  const decidedBy = request.decidedBy && names.label(request.decidedBy);
  printRecord(command, { requester: chainText(requesterOf(request), names), ...request, decidedBy });
}

/** An approver has to see who is asking. Denying and ending are stops, which go on if that cannot be read. */
async function confirmDecision(command: Command, verb: "approve" | "deny" | "end", id: string): Promise<void> {
  const request =
    verb === "approve"
      ? await asAgent(command).accessRequests.get(id)
      : await readForQuestion(command, (client, patience) =>
          client.call("getAccessRequest", { ...patience, path: { id } }),
        );
  if (!request) return confirm(command, `${verb} the request ${id}`);
  const names = new PersonNames(command);
  if (!isConfirmed(command)) await names.learn(requestersOf(request));
  warnIfUnproven(request, names);
  await confirm(
    command,
    `${verb} the request of ${chainText(requesterOf(request), names)} (${JSON.stringify(request.reason)})`,
  );
}

function addRecords(access: Command): void {
  const records = access.command("records").description("the secrets that can be asked for");

  listCommand(records, "list records").action((_, command: Command) =>
    printListing(command, (query) => asAgent(command).records.list(query), [
      "recordId",
      "title",
      "store",
      "syncStatus",
    ]),
  );

  records
    .command("create <title>")
    .description("store the secret on stdin, or point at one in Vault or Keeper")
    .option("--vault-path <path>", "where it is, in the organization's folder")
    .option("--keeper-uid <uid>", "the UID of its record in Keeper")
    .option("--keeper", "let the next sync link it to the Keeper record that has this title")
    .action(async (title: string, { keeper, ...link }: RecordOptions, command: Command) => {
      const isElsewhere = keeper || Object.keys(link).length > 0;
      const source = isElsewhere
        ? { ...link, ...(keeper && { store: "keeper" as const }) }
        : { value: await readSecret("The value") };
      printRecord(command, await asAgent(command).records.create({ title, ...source }));
    });

  records
    .command("delete <id>")
    .description("delete a record")
    .action(async (id: string, _, command: Command) => {
      const title = await nameOrId(command, "record", id);
      await confirm(command, `delete the record "${title}"`);
      await asAgent(command).records.delete(id);
      printDone(command, `Deleted the record "${title}"`);
    });

  access
    .command("rules")
    .description("show the rules that decide requests, or replace them")
    .option("--replace <file>", 'a JSON file with "rules", as --json prints it')
    .action(async ({ replace }: { replace?: string }, command: Command) => {
      if (replace === undefined) return printRecord(command, await asAgent(command).records.rules());
      const body = parseJson(readText(replace), replace) as AccessRules;
      await confirm(command, "replace all of the organization's access rules");
      printRecord(command, await asAgent(command).call("replaceAccessRules", { body }));
    });
}

export function addAccess(program: Command): void {
  const access = program.command("access").description("ask for stored secrets, and decide on such requests");

  access
    .command("request <record>")
    .description("ask for a secret")
    .requiredOption("--reason <text>", "why it is needed")
    .option("--duration <seconds>", "for how long", wholeNumber, 3600)
    .option("--one-time-share", "get the URL of a Keeper one-time share in place of the value")
    .action(async (recordId: string, { reason, duration, oneTimeShare }: RequestOptions, command: Command) => {
      const delivery = oneTimeShare ? "one_time_share" : undefined;
      printRecord(
        command,
        await asAgent(command).accessRequests.create({ recordId, reason, durationSeconds: duration, delivery }),
      );
      note("Keep the claim token now: it is not shown again.");
    });

  listCommand(access, "list requests")
    .addOption(choice("--status <status>", "only those with this status", REQUEST_STATUSES))
    .action((_, command: Command) =>
      printListing(
        command,
        (query: Query<"listAccessRequests">) => asAgent(command).accessRequests.list(query),
        async (requests) => {
          const names = await new PersonNames(command).learn(requests.flatMap(requestersOf));
          return [
            "requestId",
            { name: "requester", textOf: (request) => chainText(requesterOf(request), names) },
            "recordId",
            "status",
            "reason",
          ];
        },
      ),
    );

  access
    .command("get <id>")
    .alias("show")
    .description("show a request, and everyone that it was made through")
    .action(async (id: string, _, command: Command) => {
      const request = await asAgent(command).accessRequests.get(id);
      const names = new PersonNames(command);
      await printRequest(command, request, names);
      if (!wantsJson(command)) warnIfUnproven(request, names);
    });

  for (const verdict of ["approve", "deny"] as const) {
    access
      .command(`${verdict} <id>`)
      .description(`${verdict} a request`)
      .option("--reason <text>", "why")
      .action(async (id: string, options: AccessVerdict, command: Command) => {
        await confirmDecision(command, verdict, id);
        await printRequest(command, await asAgent(command).accessRequests[verdict](id, options));
      });
  }

  access
    .command("redeem <id>")
    .description("print the secret, once, against the claim token on stdin")
    .action(async (id: string, _, command: Command) => {
      const secret = await asAgent(command).accessRequests.redeem(id, await readToken("The claim token"));
      printValue(command, secret.value, secret);
    });

  access
    .command("renew <id>")
    .description("ask for more time")
    .option("--duration <seconds>", "how much", wholeNumber)
    .option("--reason <text>", "why")
    .action(async (id: string, { duration, reason }: { duration?: number; reason?: string }, command: Command) => {
      printRecord(command, await asAgent(command).accessRequests.renew(id, { reason, durationSeconds: duration }));
    });

  access
    .command("release <id>")
    .description("give a lease back")
    .action(async (id: string, _, command: Command) => {
      await confirmDecision(command, "end", id);
      await printRequest(command, await asAgent(command).accessRequests.release(id));
    });

  addRecords(access);
  addKeeper(access);
}
