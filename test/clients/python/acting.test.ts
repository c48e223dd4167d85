import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { getRequestListener } from "@hono/node-server";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { Verifier } from "../../../sdk/typescript/src/verifier/index.ts";
import { clientOf } from "../../sdk/support.ts";
import { withServer } from "../../support/acting.ts";
import { must } from "../../support/client.ts";
import { addProvider, connect, startThirdParty } from "../../support/providers.ts";
import { server } from "../../support/shared.ts";
import { serve } from "../support.ts";
import { installFastMcp } from "../tools.ts";
import { runPython } from "./support.ts";

let fastMcp;
beforeAll(async () => void (fastMcp = await installFastMcp()), 300_000);

test("both clients call onward, ask for approval and use an account, for a caller whose token is hidden", async () => {
  let payCalls = 0;
  async function handle(request) {
    const isPayment = request.method === "POST";
    if (isPayment) payCalls++;
    const caller = await verifier.authenticate(request, isPayment ? [{ approved: "payment", spend: true }] : []);
    return caller instanceof Response ? caller : Response.json(isPayment ? caller.authorizationDetails : caller.chain);
  }
  const payments = `${await serve(getRequestListener(handle, { overrideGlobalObjects: false }))}/${randomUUID()}`;
  const setup = await withServer(server, { paymentsFields: { identifier: payments, requireDpop: true } });
  const { org, agent, person } = setup;
  const verifier = new Verifier({ resource: payments, client: clientOf(agent) });
  onTestFinished(() => verifier.close());
  const [thirdParty, agentIds] = [await startThirdParty(), [agent.agentId]];
  const unconnected = await addProvider(org, thirdParty, { agentIds, identifier: "urn:example:mail" });
  const provider = await addProvider(org, thirdParty, { agentIds });
  await connect(person, provider);

  const given = {
    ...{ clientId: agent.clientId, clientSecret: agent.clientSecret, payments, resource: setup.resource.identifier },
    ...{ provider: provider.identifier, unconnected: unconnected.identifier },
    ...{ email: person.email, chain: [person.party, agent.agentId] },
    token: (await setup.client.login(person)).access_token,
  };
  const running = runPython(fastMcp, org, "acting.py", JSON.stringify(given));
  let output;
  while ((output = await Promise.race([running, setTimeout(1_000)])) === undefined)
    for (const approval of await setup.waiting())
      if (approval.bindingMessage !== "ignored")
        await must(204, setup.decide(approval, approval.bindingMessage === "yes"));

  expect(output).toContain(`interaction_required ${org.issuer}/${unconnected.path}/connect?person=`);
  expect(payCalls, "a token that was given is not sent again after a 401").toBe(2);
});
