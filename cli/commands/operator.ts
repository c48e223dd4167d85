import { type Command, Option } from "commander";
import { SIGNING_ALGORITHMS } from "../../core/crypto/signing-keys.ts";
import { TIERS } from "../../core/limits/tiers.ts";
import {
  AgentIdPClient,
  type Body,
  type FirstPerson,
  type FoundedOrganization,
  type NewOrganization,
  type OrganizationChanges,
} from "../../sdk/typescript/src/index.ts";
import { asOperator, ownOrganizationId } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { choice, jsonValue, listCommand, printListing } from "../options.ts";
import { note, printDone, printRecord, wantsJson } from "../output.ts";
import { confirm } from "../prompts.ts";
import { HAND_OVER } from "./people.ts";

const SHOWN_ONCE = "Keep the admin's secret now: it is not shown again.";

function withPlanOptions(command: Command): Command {
  return command
    .addOption(choice("--tier <tier>", "its tier", TIERS))
    .option("--limits <json>", 'overrides, like {"maxAgents": 500}', jsonValue);
}

interface PersonOptions {
  person?: string;
  personName?: string;
}

function withPersonOptions(command: Command): Command {
  return command
    .option("--person <email>", "its first person, who is an admin and gets a sign-in link")
    .option("--person-name <name>", "that person's name");
}

function firstPersonOf({ person: email, personName: name }: PersonOptions): FirstPerson | undefined {
  if (email === undefined && name !== undefined) throw new CliError("--person-name needs --person");
  return email === undefined ? undefined : { email, name };
}

function printFounded(command: Command, founded: FoundedOrganization): void {
  const { admin, person, ...organization } = founded;
  const link = person && { personId: person.personId, signInUrl: person.signInUrl };
  printRecord(command, wantsJson(command) ? founded : { ...organization, ...admin, ...link });
  note(SHOWN_ONCE);
  if (person) note(HAND_OVER);
}

export function addOrganizations(program: Command): void {
  const organizations = program
    .command("organizations")
    .alias("orgs")
    .description("make and change organizations, as the operator");

  listCommand(organizations, "list organizations").action((_, command: Command) =>
    printListing(command, (query) => asOperator(command).organizations.list(query), [
      "organizationId",
      "name",
      "tier",
      "status",
    ]),
  );

  organizations
    .command("get <id>")
    .description("show an organization")
    .action(async (id: string, _, command: Command) =>
      printRecord(command, await asOperator(command).organizations.get(id)),
    );

  withPersonOptions(withPlanOptions(organizations.command("create <name>")))
    .description("make an organization and its first admin")
    .option("--location-hint <region>", "where its object should live")
    .action(async (name: string, options: Omit<NewOrganization, "person"> & PersonOptions, command: Command) => {
      const { personName, ...fields } = options;
      const organization = { ...fields, name, person: firstPersonOf(options) };
      printFounded(command, await asOperator(command).organizations.create(organization));
    });

  withPersonOptions(organizations.command("sign-up <name>"))
    .description("make a free organization without any login, where the server allows it")
    .addOption(new Option("--url <url>", "the server").env("AGENTIDP_API_URL").makeOptionMandatory())
    .action(async (name: string, options: PersonOptions & { url: string }, command: Command) => {
      const { organizations } = new AgentIdPClient({ baseUrl: options.url });
      printFounded(command, await organizations.signUp(name, firstPersonOf(options)));
    });

  withPlanOptions(organizations.command("update <id>"))
    .description("change an organization")
    .option("--name <name>", "its name")
    .addOption(choice("--status <status>", "suspending ends all of its tokens", ["active", "suspended"]))
    .action(async (id: string, changes: OrganizationChanges, command: Command) => {
      const client = asOperator(command).organizations;
      if (changes.status === "suspended") await confirm(command, `end every token of "${(await client.get(id)).name}"`);
      printRecord(command, await client.update(id, changes));
    });

  organizations
    .command("new-admin [id]")
    .description("make another admin, for an organization that is locked out (default: that of this login's agent)")
    .action(async (id: string | undefined, _, command: Command) => {
      printRecord(
        command,
        await asOperator(command).organizations.createAdmin(id ?? (await ownOrganizationId(command))),
      );
      note(SHOWN_ONCE);
      note("To use it, run `agentidp configure` or, on the local stack, put its id and secret in admin.env.");
    });
}

export function addKeys(program: Command): void {
  const keys = program.command("keys").description("rotate and delete signing keys, as the operator");

  listCommand(keys, "list signing keys").action((_, command: Command) =>
    printListing(
      command,
      (query) => asOperator(command).signingKeys.list(query),
      ["kid", "algorithm", "status", "activatesAt"],
      ({ warning }) => (warning ? [warning] : []),
    ),
  );

  keys
    .command("rotate")
    .description("have the next key take over")
    .addOption(choice("--algorithm <name>", "change to this algorithm", SIGNING_ALGORITHMS))
    .action(async (options: Body<"rotateSigningKey">, command: Command) => {
      await confirm(command, "retire the key that signs now");
      printRecord(command, await asOperator(command).signingKeys.rotate(options));
    });

  keys
    .command("delete <kid>")
    .description("delete a key that has leaked")
    // A key's id may start with a dash.
    .allowUnknownOption()
    .action(async (kid: string, _, command: Command) => {
      await confirm(command, `end every token and checkpoint that the key ${kid} signed, in all organizations`);
      await asOperator(command).signingKeys.delete(kid);
      printDone(command, `Deleted the key ${kid}`);
    });

  keys
    .command("reseal")
    .description("seal stored secrets again, after a change of ENCRYPTION_KEY")
    .action(async (_, command: Command) => {
      for (let [resealed, remaining] = [0, Infinity]; ;) {
        const round = await asOperator(command).signingKeys.reseal();
        resealed += round.resealed;
        // A round may only have found that some organizations had nothing to seal.
        const hasMovedOn = round.resealed > 0 || round.remaining < remaining;
        remaining = round.remaining;
        if (remaining > 0 && hasMovedOn) note(`${round.remaining} to go`);
        else {
          if (round.remaining > 0) process.exitCode = EXIT.failed;
          return printRecord(command, { resealed, remaining: round.remaining });
        }
      }
    });
}
