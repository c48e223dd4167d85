import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime } from "../../../core/input/fields.ts";
import { LONGEST_GIVEN_URL } from "../../../core/input/urls.ts";
import { syncReport } from "../records/index.ts";

const commander = z.strictObject({
  url: described(
    z
      .string()
      .trim()
      .max(LONGEST_GIVEN_URL, { abort: true })
      .regex(/^[^?#]*$/, "must have no query or fragment")
      .overwrite((url) => url.replace(/(?<!\/)\/+$/, "")),
    "Where Commander's service mode answers, without `/api/v1`",
    "https://commander.example.com",
  ),
  apiKey: described(
    z
      .string()
      .trim()
      .max(512, { abort: true })
      .regex(/^[!-~]+$/, "must be printable ASCII, without spaces"),
    "A key for that service, which must be allowed `one-time-share` and `sync-down`. It is never shown again",
    EXAMPLE.secret,
  ),
});

export const keeperChanges = z
  .strictObject({
    configuration: described(
      z.string().trim().min(1).max(8_192),
      "A Secrets Manager device's configuration, as JSON or base64. It is required the first time",
      "example-configuration",
    ),
    commander: commander
      .nullable()
      .describe("The Keeper Commander that makes one-time shares. Null removes it, and ends the requests for them"),
  })
  .partial()
  .meta({ id: "KeeperChanges" });
export type KeeperChanges = z.output<typeof keeperChanges>;

export const keeperSchema = z
  .object({
    hostname: described(z.string(), "The host of Keeper that the device's configuration names", "keeper.example.com"),
    commanderUrl: described(
      z.string().nullable(),
      "Where Commander answers. It is null if none is set up, and then there are no one-time shares",
      "https://commander.example.com",
    ),
    openShares: described(z.int(), "How many one-time shares are in use, or not yet withdrawn", 2),
    failingWithdrawals: described(z.int(), "How many of the open shares Commander has failed to withdraw", 0),
    updatedAt: changeTime,
    ...syncReport.shape,
  })
  .meta({ id: "KeeperSetting" });
