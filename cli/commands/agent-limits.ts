import { type Command, InvalidArgumentError } from "commander";
import type { AgentLimits } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { findAgentId } from "../find-agent.ts";
import { printRecord, wantsJson } from "../output.ts";
import { noteQuotaWarnings } from "../quota-warnings.ts";

const LIMIT_NAMES = ["requestsPerMinute", "maxCallsPerDay", "maxTokensPerDay"] as const;

type Setting = number | "none" | "default";
type Options = Partial<Record<keyof AgentLimits, Setting>> & { replace?: boolean };

interface LimitStore {
  read(): Promise<AgentLimits | undefined>;
  write(limits: AgentLimits): Promise<AgentLimits | undefined>;
  /** What a limit that is left out means. */
  absent: Setting;
}

function setting(text: string): Setting {
  if (text === "none" || text === "default") return text;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, none or default.");
}

function withLimitOptions(command: Command): Command {
  return command
    .option("--requests-per-minute <limit>", "a number, none or default", setting)
    .option("--max-calls-per-day <limit>", "a number, none or default", setting)
    .option("--max-tokens-per-day <limit>", "a number, none or default", setting)
    .option("--replace", "remove the limits that are not given, without reading them first");
}

function applied(before: AgentLimits, options: Options): AgentLimits {
  const limits: AgentLimits = {};
  for (const name of LIMIT_NAMES) {
    const value = options[name] ?? before[name];
    if (value !== undefined && value !== "default") limits[name] = value === "none" ? null : value;
  }
  return limits;
}

/** The server replaces all three limits at once, so those that are not given are read and sent back. */
async function showOrChange(command: Command, options: Options, store: LimitStore): Promise<void> {
  const before = options.replace ? {} : ((await store.read()) ?? {});
  const isChange = Object.keys(options).length > 0;
  const limits = isChange ? ((await store.write(applied(before, options))) ?? {}) : before;
  const shown = LIMIT_NAMES.map((name) => [name, limits[name] === null ? "none" : (limits[name] ?? store.absent)]);
  printRecord(command, wantsJson(command) ? limits : (Object.fromEntries(shown) as object));
  if (!isChange) await noteQuotaWarnings(command);
}

export function addAgentLimits(agents: Command): void {
  withLimitOptions(agents.command("limits <agent>"))
    .description("show or change how much may be done on an agent's authority")
    .action(async (agent: string, options: Options, command: Command) => {
      const agentId = await findAgentId(command, agent);
      const client = asAgent(command);
      await showOrChange(command, options, {
        read: async () => (await client.agents.get(agentId)).limits,
        write: async (limits) => (await client.agents.update(agentId, { limits })).limits,
        absent: "default",
      });
    });

  withLimitOptions(agents.command("default-limits"))
    .description("show or change the limits of each agent that has none of its own")
    .action((options: Options, command: Command) =>
      showOrChange(command, options, {
        read: () => asAgent(command).agents.defaultLimits(),
        write: (limits) => asAgent(command).agents.replaceDefaultLimits(limits),
        absent: "none",
      }),
    );
}
