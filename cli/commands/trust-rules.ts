import type { Command } from "commander";
import { AUDIENCE_CLAIMS } from "../../core/tokens/foreign-tokens.ts";
import type { NewTrustRule, Query, TrustRule, TrustRuleCheck } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { checkOnlyPublic, readKeySet } from "../files/key-set.ts";
import { readJsonObject, readText } from "../files/text.ts";
import { findAgentId } from "../find-agent.ts";
import { choice, jsonValue, listCommand, printListing } from "../options.ts";
import { note, plain, printDone, printRecord, wantsJson } from "../output.ts";
import { confirm } from "../prompts.ts";

type Options = Partial<Omit<NewTrustRule, "jwks">> & { file?: string; jwks?: string };

const warningsOf = ({ ruleId, warnings = [] }: TrustRule): string[] =>
  warnings.map((warning) => `Warning for the rule ${ruleId}: ${warning}`);

/** Whoever has the keys can sign as the issuer, whatever its name. */
const describeKeys = ({ jwks, jwksUri }: TrustRule): string => (jwks ? "given" : (jwksUri ?? "discovery"));

function describeCheck({ matches, unverified, problems, rules }: TrustRuleCheck): string[] {
  return [
    matches ? "The token logs the agent in." : "The token is refused.",
    ...Object.entries(unverified).map(([claim, value]) => `  ${claim}: ${[value].flat().join(" ")}`),
    ...problems,
    ...rules.flatMap(({ ruleId, reasons }) => [
      `The rule ${ruleId} ${reasons.length === 0 ? "matches." : "does not match:"}`,
      ...reasons.map((reason) => `  ${reason}`),
    ]),
  ];
}

export function addTrustRules(program: Command): void {
  const rules = program.command("trust-rules").description("let workloads log in with their platform's token");

  listCommand(rules, "list an agent's trust rules")
    .argument("<agent>")
    .action(async (agent: string, _, command: Command) => {
      const agentId = await findAgentId(command, agent);
      await printListing(
        command,
        (query: Query<"listTrustRules">) => asAgent(command).trustRules.list(agentId, query),
        [
          "ruleId",
          "issuer",
          "audience",
          { name: "subject", textOf: ({ subject }) => subject },
          { name: "keys", textOf: describeKeys },
        ],
        warningsOf,
      );
    });

  rules
    .command("add <agent>")
    .alias("create")
    .description("add a trust rule")
    .option("--file <file>", "the rule as JSON. The other options go on top of it")
    .option("--issuer <iss>", "the tokens' iss")
    .option("--audience <aud>", "their audience: exact, or a prefix and then *")
    .option("--subject <sub>", "their sub: exact, or a prefix and then *")
    .option("--claims <json>", "further claims that must match", jsonValue)
    .addOption(choice("--audience-claim <claim>", "the claim that has the audience", AUDIENCE_CLAIMS))
    .option("--jwks-uri <url>", "where the keys are, in place of discovery")
    .option("--jwks <file>", "the keys themselves, as JSON or PEM, in place of discovery")
    .action(async (agent: string, { file, jwks, ...fields }: Options, command: Command) => {
      const given = { ...(file && readJsonObject(file)), ...fields, ...(jwks && { jwks: readKeySet(jwks) }) };
      if (file) checkOnlyPublic(given.jwks, file);
      const rule = await asAgent(command).trustRules.add(await findAgentId(command, agent), given as NewTrustRule);
      printRecord(command, wantsJson(command) ? rule : { ...rule, warnings: undefined });
      warningsOf(rule).forEach(note);
    });

  rules
    .command("check <agent> [file]")
    .description("say which rule a token matches, or why each does not. The token is read from the file, or from stdin")
    .action(async (agent: string, file: string | undefined, _, command: Command) => {
      const token = readText(file ?? "-").trim();
      const check = await asAgent(command).trustRules.check(await findAgentId(command, agent), token);
      if (wantsJson(command)) printRecord(command, check);
      else for (const line of describeCheck(check)) console.log(plain(line));
      check.rules.flatMap(warningsOf).forEach(note);
      if (!check.matches) process.exitCode = 1;
    });

  rules
    .command("remove <agent> <rule>")
    .alias("delete")
    .description("remove a trust rule")
    .option("--revoke-tokens", "also end the agent's tokens")
    .action(async (agent: string, ruleId: string, options: { revokeTokens?: boolean }, command: Command) => {
      const agentId = await findAgentId(command, agent);
      await confirm(
        command,
        `remove the rule ${ruleId} of ${agent}${options.revokeTokens ? ", and end its tokens" : ""}`,
      );
      await asAgent(command).trustRules.remove(agentId, ruleId, options);
      printDone(command, `Removed the rule ${ruleId}`);
    });
}
