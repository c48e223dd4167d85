import { expect, test } from "vitest";
import { LOOPBACK, withClient } from "../support/grants.ts";
import { startIssuer } from "../support/issuer.ts";
import { server } from "../support/shared.ts";
import { asAdmin, loginOf, newShell } from "./support.ts";

test("an admin finds a grant and ends it, and blocks a client", async () => {
  const { org, person, client } = await withClient(server);
  const { json, run } = newShell(loginOf(org.adminClient));
  const first = await client.login(person);
  const [{ grantId, clientName }] = await json(`grants list --person ${person.email} --client ${client.clientId}`);
  expect(clientName).toBe("Editor");
  await json(`grants revoke ${grantId} --yes`);
  expect((await client.refresh(first)).status).toBe(400);

  const second = await client.login(person);
  expect((await run("client-policy set --block 127.0.0.1")).code).toBe(8);
  expect((await run("client-policy set --allow any --yes")).code).toBe(2);
  await json("client-policy set --block 127.0.0.1 --yes");
  expect((await client.refresh(second)).status).toBe(400);
  await json("client-policy set --allow example.com,cursor: --yes");
  expect(await json("client-policy get")).toEqual({ allow: ["example.com", "cursor:"], block: ["127.0.0.1"] });
  expect(await json(["client-policy", "set", "--allow-any", "--block", ""])).toEqual({ allow: "any", block: [] });
});

test("flags set redirect URIs, the descriptions of scopes, and whether a partner's ID-JAG counts", async () => {
  const { org, json } = await asAdmin();
  const agent = await json(`agents register app@example.com --owner lab --redirect-uris ${LOOPBACK}`);
  expect(agent.redirectUris).toEqual([LOOPBACK]);
  const { resourceId } = await org.newResource();
  const resource = await json(`resources update ${resourceId} --scope-descriptions {"files:read":"Read"}`);
  expect(resource.scopeDescriptions).toEqual({ "files:read": "Read" });

  await using partner = await startIssuer();
  const { issuer, jwksUri } = partner;
  const { id } = await json(`partners create ${issuer} --name Company --jwks-uri ${jwksUri} --accepts-id-jag`);
  expect(await json("partners list")).toMatchObject([{ id, accepts_id_jag: true }]);
  expect(await json(`partners update ${id} --no-accepts-id-jag`)).toMatchObject({ accepts_id_jag: false });
  expect(await json(`partners delete ${id} --yes`)).toEqual({ ok: true });
});
