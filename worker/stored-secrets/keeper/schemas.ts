import * as z from "zod";
import { timestamp } from "../../../core/input/fields.ts";
import { LONGEST_GIVEN_URL } from "../../../core/input/urls.ts";
import { syncReport } from "../records/index.ts";

const commander = z.strictObject({
  url: z
    .string()
    .trim()
    .max(LONGEST_GIVEN_URL, { abort: true })
    .regex(/^[^?#]*$/, "must have no query or fragment")
    .overwrite((url) => url.replace(/(?<!\/)\/+$/, ""))
    .describe("Where its service mode answers, without `/api/v1`"),
  apiKey: z
    .string()
    .trim()
    .max(512, { abort: true })
    .regex(/^[!-~]+$/, "must be printable ASCII, without spaces")
    .describe("It must be allowed `one-time-share` and `sync-down`"),
});

export const keeperChanges = z
  .strictObject({
    configuration: z
      .string()
      .trim()
      .min(1)
      .max(8_192)
      .describe("A Secrets Manager device's configuration, as JSON or base64. It is required the first time"),
    commander: commander.nullable().describe("For one-time shares. Null removes it, and ends the requests for them"),
  })
  .partial()
  .meta({ id: "KeeperChanges" });
export type KeeperChanges = z.output<typeof keeperChanges>;

export const keeperSchema = z
  .object({
    hostname: z.string(),
    commanderUrl: z.string().nullable(),
    openShares: z.int().describe("One-time shares that are in use, or not yet withdrawn"),
    failingWithdrawals: z.int().describe("Those of them that Commander has failed to withdraw"),
    updatedAt: timestamp,
    ...syncReport.shape,
  })
  .meta({ id: "KeeperSetting" });
