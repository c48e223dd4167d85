import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { AgentIdPError } from "../../sdk/typescript/src/index.ts";
import { RevocationList } from "../../sdk/typescript/src/verifier/revocations.ts";
import { sleep } from "../../sdk/typescript/src/waiting.ts";

// The times here are too long to wait for, so the clock and the server's answers are both made up.
beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

const MAX_AGE_MS = 30_000;
const CLAIMS = { jti: "token", sub: "agent", client_id: "agent", aud: "https://files.example", epoch: 1 };

const page =
  (cursor, afterMs = 0) =>
  () =>
    sleep(afterMs).then(() => ({ data: [], cursor, hasMore: false }));
const failing = (httpStatus) => () => Promise.reject(new AgentIdPError("ANY", "No", { httpStatus }));

/** Follows a feed that gives these answers in turn, and is down from then on. */
function following(...answers) {
  const askedAt = [];
  const call = () => (askedAt.push(Date.now()), (answers.shift() ?? failing(503))());
  const list = new RevocationList({ call }, MAX_AGE_MS);
  const stop = new AbortController();
  void list.follow(stop.signal, () => {});
  onTestFinished(() => stop.abort());
  return { list, askedAt };
}

test.for([
  ["with revocations is as old as its question, however late it is read", page("2", 9_000), 0],
  ["without revocations is as old as the end of the wait, however late it is read", page("1", 14_000), 10_000],
  ["that comes early is not dated ahead", page("1", 4_000), 4_000],
])("an answer %s", async ([, answer, asOf]) => {
  const { list } = following(page("1"), answer);
  await vi.advanceTimersByTimeAsync(asOf + MAX_AGE_MS - 100);
  expect(await list.isRevoked(CLAIMS)).toBe(false);
  await vi.advanceTimersByTimeAsync(200);
  await expect(list.isRevoked(CLAIMS)).rejects.toMatchObject({ httpStatus: 503 });
});

test("it asks ever less often while it is refused, and soon again after a fault or a success", async () => {
  const random = vi.spyOn(Math, "random").mockReturnValue(0);
  onTestFinished(() => random.mockRestore());
  const { askedAt } = following(...Array(7).fill(failing(403)), failing(503), page("1", 100), failing(403));
  await vi.advanceTimersByTimeAsync(60_000);
  const pauses = askedAt.slice(1, 11).map((time, index) => time - askedAt[index]);
  expect(pauses).toEqual([500, 1_000, 2_000, 4_000, 8_000, 15_000, 15_000, 500, 100, 500]);
});

/** Follows a socket that answers pings as told. The first call finds the cursor "1", and all later ones hang. */
function followingSocket(answerPing) {
  const made = { calls: 0, isClosed: false };
  const call = (_, { timeoutMs }) => (made.calls++ === 0 ? page("1")() : sleep(timeoutMs).then(failing(503)));
  async function openFeedSocket(after) {
    const events = new EventTarget();
    const say = (message, ms = 0) =>
      setTimeout(() => events.dispatchEvent(new MessageEvent("message", { data: JSON.stringify(message) })), ms);
    say({ type: "revocations", after, data: [], cursor: after, hasMore: false });
    return Object.assign(events, { send: () => answerPing(say), close: () => (made.isClosed = true) });
  }
  const list = new RevocationList({ call, openFeedSocket }, MAX_AGE_MS);
  const stop = new AbortController();
  void list.follow(stop.signal, () => {});
  onTestFinished(() => stop.abort());
  const check = () => Promise.race([list.isRevoked(CLAIMS), Promise.resolve().then(() => "too old")]);
  return Object.assign(made, { check });
}

test("heartbeats that match keep the copy fresh without a call, but for one every five minutes", async () => {
  const feed = followingSocket((say) => say({ type: "heartbeat", cursor: "1" }));
  await vi.advanceTimersByTimeAsync(295_000);
  expect([await feed.check(), feed.calls]).toEqual([false, 1]);
  await vi.advanceTimersByTimeAsync(16_000);
  expect(feed.calls).toBeGreaterThan(1);
});

test.for([
  ["says nothing", () => {}],
  ["names a later cursor", (say) => say({ type: "heartbeat", cursor: "2" })],
  ["names an earlier cursor", (say) => say({ type: "heartbeat", cursor: "0" })],
  [
    "skips a message",
    (say) => [say({ type: "revocations", after: "2", data: [], cursor: "3" }), say({ type: "heartbeat", cursor: "3" })],
  ],
  [
    "answers its first ping late, and no other",
    (say) => Date.now() < 100 && say({ type: "heartbeat", cursor: "1" }, 4_000),
  ],
])("a socket that %s is closed, and does not make the copy last longer", async ([, answerPing]) => {
  const feed = followingSocket(answerPing);
  await vi.advanceTimersByTimeAsync(MAX_AGE_MS - 100);
  expect(await feed.check()).toBe(false);
  await vi.advanceTimersByTimeAsync(200);
  expect([await feed.check(), feed.isClosed]).toEqual(["too old", true]);
});
