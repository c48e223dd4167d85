import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { AUDIT_ACTIONS } from "../../core/audit/actions.ts";
import { personIdOf, personParty } from "../../core/people/parties.ts";
import { type AuditEvent, type AuditVerification, isTransient, type Query } from "../../sdk/typescript/src/index.ts";
import { readCheckpoint } from "../audit/checkpoints.ts";
import { EVENT_COLUMNS } from "../audit/events-file.ts";
import { type Verdict, verifyExport } from "../audit/offline.ts";
import { partiesOf, readable } from "../audit/readable.ts";
import { asAgent } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { chooseFormat, exportRows, withExportOptions } from "../files/export.ts";
import { findAgentId } from "../find-agent.ts";
import { findPersonId } from "../find-person.ts";
import { choice, listCommand, printListing, wholeNumber } from "../options.ts";
import { type Column, jsonLine, note, plain, printRecord, Progress, shortCell, wantsJson } from "../output.ts";
import { PersonNames } from "../person-names.ts";

type Filters = Query<"listAuditEvents">;

interface FilterOptions extends Pick<Filters, "action" | "outcome" | "after" | "jti"> {
  agent?: string;
  subject?: string;
  actor?: string;
  from?: string;
  to?: string;
}

interface VerifyOptions extends Pick<FilterOptions, "from" | "to"> {
  checkpoint?: string[];
  keys?: string;
  partial?: boolean;
}

const COLUMNS = ["sequence", "timestamp", "action", "outcome", "agentId", "actorId"] as const;
const READABLE_COLUMNS = [...COLUMNS, "details", "chain"] as const;

function withFilters(command: Command): Command {
  return command
    .option(
      "--agent <agent>",
      "only events that involve this agent, person:<id or email> or partner:<id>:<sub> in any way",
    )
    .option("--subject <agent>", "only events about this agent")
    .option("--actor <actor>", "only what this agent, person:<id or email>, operator, system or stripe did")
    .option("--jti <id>", "only events of this token, and the delegations made straight from it")
    .addOption(choice("--action <action>", "only this action", AUDIT_ACTIONS))
    .addOption(choice("--outcome <outcome>", "only this outcome", ["success", "failure"]));
}

function withDates(command: Command): Command {
  return command.option("--from <time>", "from this date or time").option("--to <time>", "up to this date or time");
}

async function filtersOf(command: Command): Promise<Filters> {
  const { agent, subject, actor, jti, action, outcome, from, to, after } = command.opts<FilterOptions>();
  const idOf = async (party: string | undefined): Promise<string | undefined> => {
    // A partner's user is often named by an email, which is no agent's.
    if (party === undefined || party.startsWith("partner:")) return party;
    return personIdOf(party) ? personParty(await findPersonId(command, party)) : findAgentId(command, party);
  };
  const parties = { involving: await idOf(agent), agentId: await idOf(subject), actorId: await idOf(actor) };
  return { ...parties, jti, action, outcome, fromDate: from, toDate: to, after };
}

async function readableColumns(command: Command, events: AuditEvent[]): Promise<Column<AuditEvent>[]> {
  const names = await new PersonNames(command).learn(events.flatMap(partiesOf));
  return READABLE_COLUMNS.map((name) => ({
    name,
    textOf(event) {
      const value = readable(event, names)[name];
      // A person's id nearly fills a short cell, and their name must not push the rest of a chain out of sight.
      const namesPerson = name !== "details" && typeof value === "string" && value.includes(personParty(""));
      return namesPerson ? value : shortCell(value);
    },
  }));
}

async function printEvent(command: Command, event: AuditEvent, names: PersonNames): Promise<void> {
  if (wantsJson(command)) return console.log(jsonLine(event));
  const row = readable(event, await names.learn(partiesOf(event)));
  const cells = READABLE_COLUMNS.map((column) => row[column] ?? "-");
  console.log(plain(cells.filter((cell) => cell !== "").join("  ")));
}

async function tail({ interval }: { interval: number }, command: Command): Promise<never> {
  const { audit } = asAgent(command);
  const filters = await filtersOf(command);
  const recent = filters.after === undefined ? (await audit.query({ ...filters, limit: 10 })).data : [];
  let after = filters.after ?? (recent.at(-1)?.sequence ?? 1) - 1;
  const names = new PersonNames(command);
  for (;;) {
    try {
      for await (const event of audit.export({ ...filters, after })) {
        await printEvent(command, event, names);
        after = event.sequence;
      }
    } catch (error) {
      if (!isTransient(error)) throw error;
      note(`Waiting: ${(error as Error).message}`);
    }
    await sleep(Math.max(1, interval) * 1000);
  }
}

async function verify(
  file: string | undefined,
  options: VerifyOptions,
  command: Command,
): Promise<Verdict | AuditVerification> {
  const { checkpoint: saved = [], keys, partial = false, from, to } = options;
  if (file === undefined) {
    if (saved.length > 0 || keys !== undefined || partial)
      throw new CliError("A checkpoint is checked against an export: name its file");
    using _ = new Progress("The server is checking the chain");
    return await asAgent(command).audit.verify({ fromDate: from, toDate: to });
  }
  if (saved.length === 0)
    throw new CliError("Give --checkpoint: without one, a log that was rewritten whole would pass");
  if (from !== undefined || to !== undefined)
    throw new CliError("An export is checked whole: leave out --from and --to");
  return verifyExport(file, await Promise.all(saved.map((each) => readCheckpoint(each, keys))), partial);
}

export function addAudit(program: Command): void {
  const audit = program.command("audit").description("read, export and check the audit log");

  withDates(withFilters(listCommand(audit, "list events, newest first"))).action(async (_, command: Command) => {
    const filters = await filtersOf(command);
    await printListing(
      command,
      ({ limit }) => asAgent(command).audit.query({ ...filters, limit }),
      (events) => readableColumns(command, events),
    );
  });

  withFilters(audit.command("tail"))
    .description("print the last events, and new ones as they come")
    .option("--after <sequence>", "start after this event", wholeNumber)
    .option("--interval <seconds>", "how often to ask; each time counts as a call", wholeNumber, 5)
    .action(tail);

  withExportOptions(withDates(withFilters(audit.command("export"))), "ndjson")
    .description("write events, oldest first; only an export without filters can be verified")
    .option("--after <sequence>", "start after this event", wholeNumber)
    .action(async (_, command: Command) =>
      exportRows(asAgent(command).audit.export(await filtersOf(command)), [...EVENT_COLUMNS], chooseFormat(command)),
    );

  audit
    .command("checkpoint <file>")
    .description("save the log's signed head, with the keys that verify it, for an auditor to keep")
    .action(async (file: string, _, command: Command) => {
      const checkpoint = await asAgent(command).audit.checkpoint();
      const jwks = await asAgent(command).audit.checkpointKeys();
      // An earlier checkpoint is evidence, so none is replaced.
      writeFileSync(file, `${JSON.stringify({ ...checkpoint, jwks }, null, 2)}\n`, { flag: "wx" });
      printRecord(command, { file, sequence: checkpoint.sequence, hash: checkpoint.hash });
    });

  withDates(audit.command("verify [export]"))
    .description(
      `check an export offline or, without one, have the server check; exits with ${EXIT.checkFailed} if it is broken`,
    )
    .option("--checkpoint <file>", "a saved checkpoint; give it again for more", (file, earlier: string[] = []) => [
      ...earlier,
      file,
    ])
    .option("--keys <file>", "verify checkpoints with this key set, not the one saved in them")
    .option("--partial", "accept an export that does not start at the first event")
    .action(async (file: string | undefined, options: VerifyOptions, command: Command) => {
      const verdict = await verify(file, options, command);
      printRecord(command, verdict);
      if (!verdict.verified) process.exitCode = EXIT.checkFailed;
    });
}
