import { describe, expect, test } from "vitest";
import { planDomains } from "../../scripts/deploy/domains.ts";

describe("a DID_WEB_DOMAIN that is not the Worker's yet", () => {
  const hosts = { issuer: "id.example.com", did: "example.com" };
  const planWith = (changeset) =>
    planDomains(
      async (path) => ({ result: path.startsWith("domains?") ? [] : await changeset(), pages: 1 }),
      "agentidp",
      hosts,
    );

  test.each([
    ["Another Worker has it", () => ({ conflicting: [], updated: [{ hostname: hosts.did, modified: true }] })],
    ["No such zone", () => Promise.reject(new Error("No such zone"))],
  ])("is left alone, with the warning: %s", async (reason, changeset) => {
    expect(await planWith(changeset)).toEqual({ domains: [hosts.issuer], warnings: [expect.stringContaining(reason)] });
  });
});
