import { expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

test("a secret's label is listed, and outlasts a rotation and a revocation", async () => {
  const org = await server.newOrganization();
  const path = `agents/${(await org.newAgent()).agentId}/credentials`;
  for (const label of ["", " ", "x".repeat(129), 7]) await must(400, org.admin.post(path, { label }));
  const { credentialId, label } = await must(201, org.admin.post(path, { label: " Zoë's <laptop> " }));
  expect(label).toBe("Zoë's <laptop>");
  expect((await must(200, org.admin.post(`${path}/${credentialId}/rotate`))).label).toBe(label);
  await must(204, org.admin.delete(`${path}/${credentialId}`));
  expect((await must(200, org.admin.get(path))).data.map((each) => each.label)).toEqual([label, undefined]);
});
