import type { Command } from "commander";
import { AUDIENCE_CLAIMS } from "../../core/tokens/foreign-tokens.ts";
import type { PartnerChanges } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { readKeySet } from "../files/key-set.ts";
import { choice, listCommand, printListing, words } from "../options.ts";
import { printDone, printRecord } from "../output.ts";
import { confirm } from "../prompts.ts";

interface Options {
  name?: string;
  jwksUri?: string;
  jwks?: string;
  audience?: string;
  audienceClaim?: PartnerChanges["audience_claim"];
  allowedScopes?: string[];
  acceptsIdJag?: boolean;
}

function withTrustOptions(command: Command): Command {
  return command
    .option("--jwks-uri <url>", "where its keys are. Giving it again loads them anew")
    .option("--jwks <file>", "its keys, as JSON or PEM, where no URL can be reached")
    .option("--audience <aud>", "what its tokens must have in aud, for token exchange")
    .addOption(choice("--audience-claim <claim>", "the claim that has the audience", AUDIENCE_CLAIMS))
    .option("--allowed-scopes <list>", "the resources' scopes that its tokens can be exchanged for", words)
    .option("--accepts-id-jag", "let its ID-JAG assertions get a person's token, with no consent page")
    .option("--no-accepts-id-jag", "refuse its ID-JAG assertions");
}

function fieldsOf({
  name,
  jwksUri,
  jwks,
  audience,
  audienceClaim,
  allowedScopes,
  acceptsIdJag,
}: Options): PartnerChanges {
  return {
    name,
    jwks_uri: jwksUri,
    jwks: jwks === undefined ? undefined : readKeySet(jwks),
    audience,
    audience_claim: audienceClaim,
    allowed_scopes: allowedScopes,
    accepts_id_jag: acceptsIdJag,
  };
}

export function addPartners(program: Command): void {
  const partners = program.command("partners").description("trust other identity providers");

  listCommand(partners, "list partners").action((_, command: Command) =>
    printListing(command, (query) => asAgent(command).partners.list(query), [
      "id",
      "name",
      "issuer",
      "status",
      "accepts_id_jag",
    ]),
  );

  withTrustOptions(partners.command("create <issuer>"))
    .description("trust an issuer")
    .requiredOption("--name <name>", "its name")
    .action(async (issuer: string, options: Options & { name: string }, command: Command) => {
      const partner = { ...fieldsOf(options), issuer, name: options.name };
      printRecord(command, await asAgent(command).partners.create(partner));
    });

  withTrustOptions(partners.command("update <id>"))
    .description("change a partner")
    .option("--name <name>", "its name")
    .action(async (id: string, options: Options, command: Command) => {
      printRecord(command, await asAgent(command).partners.update(id, fieldsOf(options)));
    });

  partners
    .command("delete <id>")
    .description("stop trusting a partner, and end the tokens and grants that came from it")
    .action(async (id: string, _, command: Command) => {
      await confirm(command, `delete the partner ${id} and end what came from it`);
      await asAgent(command).partners.delete(id);
      printDone(command, `Deleted the partner ${id}`);
    });
}
