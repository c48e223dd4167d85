import * as fc from "fast-check";
import { expect, test } from "vitest";
import { handleOf, hasHandle, newAgentId, newEventId, newOrganizationId, sequenceOf } from "../../core/ids.ts";
import { SlidingWindow } from "../../core/limits/sliding-window.ts";
import { networkOf } from "../../worker/http/origin.ts";

test("an agent's id is a version 8 UUID with its organization's handle", () => {
  const organizationId = newOrganizationId();
  const agentId = newAgentId(organizationId);
  expect(agentId).toMatch(/^[0-9a-f]{8}-[0-9a-f]{4}-8[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/);
  expect([hasHandle(agentId), handleOf(agentId)]).toEqual([true, handleOf(organizationId)]);
  expect(handleOf(newOrganizationId())).not.toBe(handleOf(organizationId));
});

test("an event's id gives back its sequence number", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2 ** 48 - 1 }), (sequence) => sequenceOf(newEventId(sequence)) === sequence),
    { seed: 3 },
  );
});

test("a sliding window admits a request exactly when fewer than the limit came in the last window", () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(40), { minLength: 50, maxLength: 200 }),
      fc.integer({ min: 1, max: 8 }),
      (gaps, limit) => {
        const window = new SlidingWindow(100);
        const admitted = [];
        let now = 0;
        for (const gap of gaps) {
          now += gap;
          const recent = admitted.filter((time) => time > now - 100);
          expect(window.status(limit, now)).toEqual({
            limit,
            remaining: limit - recent.length,
            resetAt: (recent[0] ?? now) + 100,
          });
          if (recent.length === limit) continue;
          window.add(now);
          admitted.push(now);
        }
      },
    ),
    { seed: 4 },
  );
});

test("an IPv6 caller is its /64, however that is spelt", () => {
  const spellings = ["2001:db8::1", "2001:0DB8:0:0:ffff::2", "2001:db8:0:0:1:2:3:4"];
  expect(new Set(spellings.map(networkOf)).size).toBe(1);
  expect(networkOf("2001:db8:0:1::1")).not.toBe(networkOf("2001:db8::1"));
  expect(networkOf("192.0.2.1")).not.toBe(networkOf("192.0.2.2"));
});
