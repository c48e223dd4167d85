import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { SNIPPETS } from "../../dashboard/src/portal/snippets.ts";
import { folderFor, runScript } from "../support/guides.ts";
import { server, shared } from "../support/shared.ts";

test("every page and file forbids framing, inline code and other origins", async () => {
  const files = readdirSync(path.join(shared.bundleDir, "static/assets")).map((name) => `/assets/${name}`);
  for (const address of ["/", "/portal/", "/portal/api", "/dashboard/agents/1", ...files]) {
    const { status, headers } = await server.call("GET", address);
    const policy = headers.get("Content-Security-Policy");
    expect([address, status, headers.get("X-Frame-Options")]).toEqual([address, 200, "DENY"]);
    expect(policy).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
    expect(headers.get("Cache-Control")).toContain(files.includes(address) ? "immutable" : "no-store");
  }
});

test("no other file is served, and a browser gets the API's own 404", async () => {
  for (const address of [
    "/assets/none.js",
    "/assets/..%2Findex.js",
    "/assets/..%2F..%2Findex.js",
    "/assets/",
    "/index.js",
    "/api/v1/none",
  ]) {
    const { status, body, headers } = await server.call("GET", address, {
      headers: { Accept: "text/html", "Sec-Fetch-Mode": "navigate" },
    });
    expect([address, status, body.code, headers.get("Cache-Control")]).toEqual([
      address,
      404,
      expect.stringMatching(/NOT_FOUND$/),
      "no-store",
    ]);
  }
});

test("the portal's snippets for Node and the shell run", async () => {
  const org = await server.newOrganization();
  const folder = folderFor("README.md", org);
  const shellLines = ["TypeScript", "Command line", "curl"].flatMap((language) =>
    SNIPPETS[language].map(({ code }, index) => {
      if (language !== "TypeScript") return code;
      writeFileSync(path.join(folder, `${index}.mjs`), code);
      return `node ${index}.mjs`;
    }),
  );
  const output = await runScript(folder, ["set -a; . .data/admin.env", ...shellLines]);
  expect(output).toMatch(/^[^\s@]+@\S+\n.*sk_live_.*suspended.*"access_token"/s);
});
