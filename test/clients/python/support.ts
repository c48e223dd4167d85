import path from "node:path";
import { expect } from "vitest";
import { launch, newHome } from "../programs.ts";

export const SOURCE = path.resolve("sdk/python/src");

/** What finds the SDK and an installed library, and logs in as the organization's admin. */
export const variablesFor = ({ PYTHONPATH }, org) => ({
  PYTHONPATH: [SOURCE, PYTHONPATH].join(path.delimiter),
  // Compiling the libraries takes longer than any test, so it is kept, though not among the sources.
  PYTHONPYCACHEPREFIX: path.resolve(".tools/clients/pycache"),
  ...(org && {
    AGENTIDP_API_URL: org.server.url,
    AGENTIDP_CLIENT_ID: org.adminClient.clientId,
    AGENTIDP_CLIENT_SECRET: org.adminClient.clientSecret,
    AGENTIDP_ORGANIZATION_ISSUER: org.issuer,
  }),
});

/** Runs a script of this folder, whose own assertions must hold, and gives what it prints. */
export async function runPython(tools, org, script, ...args) {
  const env = { ...(await newHome()), ...variablesFor(tools, org) };
  const { code, output } = await launch(tools.python, [path.join(import.meta.dirname, script), ...args], env).end();
  expect(code, output).toBe(0);
  return output;
}
