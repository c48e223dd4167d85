import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PAYMENT, withServer } from "../support/acting.ts";
import { inParallel, tally } from "../support/client.ts";
import { server } from "../support/shared.ts";
import { SERVERS } from "./servers.ts";
import { ACCEPTED, bearer, buildServers, CANNOT_CHECK, sharedApi, SOON } from "./support.ts";

const NOT_APPROVED = "The token lacks a person's approval for an action of the type payment";
// Which of the two it is depends on whether the feed has brought the news yet.
const SPENT = /^401 The token has been (used, or )?revoked$/;
const REFUND = { type: "refund", order: { id: 7, lines: [1.5, null, true] }, note: "Zoë" };

buildServers();

describe.for(SERVERS)("%s", (language) => {
  const world = { at: server };
  beforeAll(async () => {
    const setup = await withServer(server, { paymentsFields: { authorizationDetailsTypes: ["payment", "refund"] } });
    Object.assign(world, { resource: setup.payments, guard: setup.agent, approvedToken: setup.approvedToken });
  });
  const api = sharedApi(language, { world });
  const approve = (details, form) => api.approvedToken({ authorization_details: JSON.stringify(details), ...form });

  test("the API gets exactly what was approved, and a token that is not spent goes on working", async () => {
    const token = await approve([REFUND, ...PAYMENT]);
    for (const path of ["/approved", "/approved", "/"])
      expect((await api.call(path, bearer(token))).body.authorizationDetails).toEqual([REFUND, ...PAYMENT]);
    expect(api.wire.count("spend")).toBe(0);
  });

  test("a token without that approval, or without the scope, is refused and not spent", async () => {
    const own = await server.token(api.guard, { resource: api.resource.identifier });
    for (const token of [own, await approve([REFUND])])
      for (const path of ["/approved", "/pay"]) {
        const { status, headers, body } = await api.call(path, bearer(token));
        expect([status, body]).toEqual([403, { error: "insufficient_authorization", error_description: NOT_APPROVED }]);
        expect(headers["www-authenticate"]).toMatch(/^Bearer error="insufficient_authorization"/);
      }
    const reader = await approve(PAYMENT, { scope: "pay:read" });
    expect(await api.outcome(reader, "/pay")).toBe("403 The token lacks the scope pay:write");
    expect(api.wire.count("spend")).toBe(0);
  });

  test("of ten calls at once with one token, one passes", async () => {
    const token = await approve(PAYMENT);
    const outcomes = await inParallel(10, () => api.outcome(token, "/pay"));
    expect(tally(outcomes.map((outcome) => outcome.replace(SPENT, "spent")))).toEqual({ [ACCEPTED]: 1, spent: 9 });
    await expect.poll(() => api.outcome(token, "/approved"), SOON).toMatch(SPENT);
  });

  test("while AgentIdP is away it answers 503, and the token keeps its one call", async () => {
    const token = await approve(PAYMENT);
    expect(await api.outcome(token, "/approved")).toBe(ACCEPTED);
    api.wire.isDown = true;
    const outcome = await api.outcome(token, "/pay").finally(() => (api.wire.isDown = false));
    expect(outcome).toBe(CANNOT_CHECK);
    expect(await api.outcome(token, "/pay")).toBe(ACCEPTED);
  });

  test("a spend whose answer is lost is a 503, and is not sent again", async () => {
    const [token, before] = [await approve(PAYMENT), api.wire.count("spend")];
    api.wire.loses = "spend";
    onTestFinished(() => void (api.wire.loses = undefined));
    expect(await api.outcome(token, "/pay")).toBe(CANNOT_CHECK);
    expect(api.wire.count("spend")).toBe(before + 1);
    api.wire.loses = undefined;
    expect(await api.outcome(token, "/pay")).toMatch(SPENT);
  });
});
