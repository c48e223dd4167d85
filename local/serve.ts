import { once } from "node:events";
import path from "node:path";
import { ADMIN_FILE, shellWord, makeSignInLink } from "./admin.ts";
import { readEnvironment } from "./environment.ts";
import { reportFailure, StackError, messageOf } from "./errors.ts";
import { type Stack, startStack } from "./index.ts";
import { pickSettings } from "./settings.ts";
import { watchForShutdown } from "./system/shutdown.ts";

/** `port` and `stateDir` override `PORT` and `STATE_DIR`. */
export interface ServeOptions {
  port?: string | undefined;
  stateDir?: string | undefined;
  bundleDir?: string;
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text.trim()) && Number(text) <= 65535) return Number(text);
  throw new StackError("Invalid settings: PORT must be a whole number from 0 to 65535");
}

/** The CLI looks for the stack in `.data`, unless its own environment says otherwise. */
function dashboardCommand(stateDir: string): string {
  return `${stateDir === path.resolve(".data") ? "" : `STATE_DIR=${shellWord(stateDir)} `}npx agentidp dashboard`;
}

async function describeDashboard({ url, operatorToken, admin }: Stack, stateDir: string): Promise<string> {
  const address = `Its dashboard is at ${url}/dashboard`;
  try {
    if (!admin.organizationId) throw new StackError("The database is down");
    const link = await makeSignInLink(url, operatorToken, admin.organizationId);
    return `${address}\n\nThis link signs you in to it, once. \`${dashboardCommand(stateDir)}\` makes another.\n\n  ${link}`;
  } catch (error) {
    console.warn(`Warning: Could not make a sign-in link: ${messageOf(error)}`);
    return address;
  }
}

async function announce(stack: Stack, stateDir: string): Promise<void> {
  const { url, warnings } = stack;
  const adminFile = shellWord(path.join(stateDir, ADMIN_FILE));
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
  console.log(`AgentIdP is running at ${url}
${await describeDashboard(stack, stateDir)}

Get a token, in another terminal:

  set -a; . ${adminFile}; set +a; curl -s -u "$AGENTIDP_CLIENT_ID:$AGENTIDP_CLIENT_SECRET" -d grant_type=client_credentials "$AGENTIDP_API_URL/api/v1/token"

Press Ctrl-C to stop.`);
}

async function serve(options: ServeOptions, shutdown: AbortSignal): Promise<void> {
  const environment = readEnvironment();
  const stateDir = path.resolve(options.stateDir ?? environment.STATE_DIR ?? ".data");
  const crash = Promise.withResolvers<string>();
  const stack = await startStack({
    stateDir,
    port: parsePort(options.port ?? environment.PORT ?? "3000"),
    bundleDir: options.bundleDir,
    settings: pickSettings(environment),
    log: "inherit",
    signal: shutdown,
    onCrash: crash.resolve,
  });
  await announce(stack, stateDir);
  if (!shutdown.aborted) await Promise.race([once(shutdown, "abort"), crash.promise]);
  await stack.stop();
  if (!shutdown.aborted) throw new StackError(`workerd ended unexpectedly (${await crash.promise}).`);
}

/** Runs the local stack until Ctrl-C, and then ends this process. */
export async function serveUntilStopped(options: ServeOptions = {}): Promise<never> {
  const shutdown = watchForShutdown();
  await serve(options, shutdown).catch((error: unknown) => {
    // A start that was called off fails at whichever step it had reached, which is not worth reporting.
    if (!shutdown.aborted) reportFailure(error);
  });
  // A connection to an external database that hangs would keep the process alive.
  process.exit();
}
