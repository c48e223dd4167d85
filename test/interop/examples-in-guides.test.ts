// The README and every guide, followed twice, with what they print compared with what they show.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { startCompanyProvider } from "../support/company-provider.ts";
import { followTwice, patternOf } from "../support/guides.ts";
import { server } from "../support/shared.ts";

/** The guides whose example is more than a shell can run, and the test that runs it twice. */
const RUN_ELSEWHERE = {
  "docs/guides/acting-for-people.md": "test/clients/acting-for-people.test.ts",
  "docs/guides/actions.md": "test/actions/actions.test.ts",
  "docs/guides/keeper.md": "test/keeper/shares.test.ts",
  "docs/guides/streaming.md": "test/kafka/guide.test.ts",
};

/** What a guide asks its reader to bring or to do. */
const PREPARATIONS = {
  async "docs/guides/mcp.md"() {
    const { port, release } = await reservePort(0);
    release();
    const origin = `http://127.0.0.1:${port}`;
    const end = "kill $!; wait $! 2> /dev/null || true";
    return { env: { MCP_URL: `${origin}/mcp` }, addresses: { "http://127.0.0.1:4000": origin }, end };
  },
  async "docs/guides/company-sign-in.md"(whenDone) {
    const { issuer, client, close } = await startCompanyProvider();
    whenDone(close);
    return { env: { SSO_ISSUER: issuer, SSO_CLIENT_ID: client.clientId, SSO_CLIENT_SECRET: client.clientSecret } };
  },
  // test/agntcy/conformance.test.ts has AGNTCY's command, and runs the whole page.
  "docs/guides/public-identity.md": () => ({ until: "\n## AGNTCY badges\n" }),
};

const guides = readdirSync("docs/guides").map((name) => `docs/guides/${name}`);
const pages = ["README.md", ...guides].filter((page) => !(page in RUN_ELSEWHERE));

test.concurrent.for(pages)("%s prints what it shows, twice", { timeout: 300_000 }, async (page, context) => {
  const whenDone = context.onTestFinished;
  await followTwice(page, await server.newOrganization(), { whenDone, ...(await PREPARATIONS[page]?.(whenDone)) });
});

test.each(Object.entries(RUN_ELSEWHERE))("%s is read by %s", (page, file) => {
  expect(guides).toContain(page);
  expect(readFileSync(file, "utf8")).toContain(`"${page}"`);
});

test("an output matches only if nothing but the parts that are left out differs", () => {
  const pattern = patternOf("id  …\n…\n(done)\n");
  for (const output of ["id 1\n(done)\n", "id    1\nmore\nlines\n(done)\n"]) expect(output).toMatch(pattern);
  for (const output of ["id \n(done)\n", "id 1 2\n(done)\n", "id 1\ndone\n", "id 1\n(done)\nTypeError\n"])
    expect(output).not.toMatch(pattern);
});
