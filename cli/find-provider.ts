import type { Command } from "commander";
import { identifierKey } from "../core/tokens/resource-identifiers.ts";
import type { Provider } from "../sdk/typescript/src/index.ts";
import { asAgent } from "./connection.ts";
import { CliError, EXIT } from "./failure.ts";

/** Commands take a provider's id or its identifier. */
export async function findProvider(command: Command, reference: string): Promise<Provider> {
  const { providers } = asAgent(command);
  const key = identifierKey(reference);
  if (key === undefined) return providers.get(reference);
  for await (const provider of providers.list({ limit: 100 }))
    if (identifierKey(provider.identifier) === key) return provider;
  throw new CliError(`No provider has the identifier ${reference}`, EXIT.notFound);
}

/** An id needs no lookup, and so neither `org:admin` nor Postgres. */
export async function findProviderId(command: Command, reference: string): Promise<string> {
  return identifierKey(reference) === undefined ? reference : (await findProvider(command, reference)).providerId;
}
