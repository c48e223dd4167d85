import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { logVendorFailure } from "../../core/vendor-log.ts";

test("no part of a secret is logged, wherever the message is cut, and the line is short", () => {
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const secret = "QQ QQ+/QQ";
  const quoted = [secret, encodeURIComponent(secret), "QQ+QQ%2B%2FQQ", "sk_live_****QQ", "hvs.QQ", "Q".repeat(40)];
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 300 }), fc.constantFrom(...quoted), (before, quote) => {
      const message = `${"a\n".repeat(before)}${quote} ${"b ".repeat(5000)}`;
      logVendorFailure({ vendor: "vault", call: "GET x", message, vendorRequestId: "r".repeat(5000) }, [secret]);
      const [line] = printed.mock.lastCall;
      expect(line).not.toMatch(/Q|\\n/);
      expect(JSON.parse(line).reason).toMatch(/^(a|\[hidden\]) /);
      expect(line.length).toBeLessThan(800);
    }),
    { seed: 3, numRuns: 500 },
  );
});
