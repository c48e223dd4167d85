import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { follow } from "../support/guides.ts";
import { server } from "../support/shared.ts";

test("inviting a sponsor who then leaves runs as the guide has it, twice", async () => {
  const org = await server.newOrganization();
  for (let run = 1; run <= 2; run++) {
    const output = await follow("docs/guides/people.md", org);
    const { data: people } = await must(200, org.admin.get("people?status=suspended&role=approver"));
    expect(people).toHaveLength(run);
    const [agent] = (await must(200, org.admin.get(`agents?sponsorId=${people[0].personId}`))).data;
    expect(output).toMatch(new RegExp(`^signInUrl +${org.issuer}/sign-in#\\w+\n`));
    expect(output).toMatch(new RegExp(`\n${agent.agentId} .* suspended\n$`));
  }
});
