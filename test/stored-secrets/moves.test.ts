import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { MOVES } from "../../core/stored-secrets/moves.ts";
import { rule, withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { server } from "../support/shared.ts";

/** "FROM move TO", as the manual has them. */
const LEGAL = new Set(
  [
    ...readFileSync("docs/guides/stored-secrets.md", "utf8").matchAll(/^\| (`[A-Z].*?)\| (`[a-z].*?)\| (.*?)\|$/gm),
  ].flatMap(([, froms, moves, to]) =>
    froms
      .match(/\w+/g)
      .flatMap((from) => moves.match(/\w+/g).map((move) => `${from} ${move} ${/[A-Z_]+/.exec(to)?.[0] ?? from}`)),
  ),
);

test("the manual and the code have the same table", () => {
  const inCode = Object.entries(MOVES).flatMap(([from, moves]) =>
    Object.entries(moves).map(([move, to]) => `${from} ${move} ${to}`),
  );
  expect(inCode.sort()).toEqual([...LEGAL].sort());
});

const action = fc.constantFrom(
  "approve",
  "approve",
  "deny",
  "renew",
  "renew",
  "redeem",
  "misclaim",
  "release",
  "suspend",
);
const effects = fc.constantFrom(["approve"], ["review"], ["review"], ["deny"], []);
// The actions of one round are sent at once.
const life = fc.array(fc.record({ effects, actions: fc.array(action, { minLength: 1, maxLength: 3 }) }), {
  minLength: 3,
  maxLength: 5,
});

test("under random calls, some at once, no request makes an illegal move or gives its value twice", async () => {
  const world = await withRequester(server);
  const { org, agent } = world;
  const record = await world.newRecord({ value: "v" });
  const setStatus = (status) => must(200, org.admin.patch(`agents/${agent.agentId}`, { status }));
  const seen = new Set();

  async function live(rounds) {
    let request;
    const after = (await must(200, org.admin.get("audit?limit=1"))).data[0].sequence;
    const answers = [];
    for (const { effects, actions } of rounds) {
      await world.setRules(...effects.map((effect) => rule(effect)));
      request ??= await world.ask(record);
      const send = (name) => {
        if (name === "suspend") return setStatus("suspended");
        if (name === "redeem") return world.redeem(request);
        if (name === "misclaim") return world.redeem({ ...request, claimToken: "x" });
        return (name === "approve" || name === "deny" ? org.admin : world.session).post(`${request.path}/${name}`);
      };
      answers.push(...(await Promise.all(actions.map(send))));
      if (actions.includes("suspend")) {
        await setStatus("active");
        world.session = await server.login(agent);
        expect(MOVES[(await world.read(request)).status], "it has ended").toEqual({});
      }
    }

    const { data } = await must(200, org.admin.get(`audit?after=${after}&limit=100`));
    const [first, ...moves] = data.filter(({ metadata }) => metadata.requestId === request.requestId);
    let status = first.metadata.to;
    for (const { action, metadata } of moves) {
      const move = `${status} ${action.replace("access.", "")} ${metadata.to}`;
      expect([metadata.from, LEGAL.has(move)], move).toEqual([status, true]);
      seen.add(move);
      status = metadata.to;
    }
    expect((await world.read(request)).status).toBe(status);
    const values = answers.filter((answer) => answer.body?.value).length;
    expect(values).toBe(moves.filter(({ action }) => action === "access.redeemed").length);
    expect(values).toBeLessThanOrEqual(1);
    expect(answers.filter((answer) => answer.status >= 500)).toEqual([]);
  }
  await fc.assert(fc.asyncProperty(life, live), { seed: 7, numRuns: 30, endOnFailure: true });
  expect(seen.size, "kinds of move that were made").toBeGreaterThanOrEqual(14);
});
