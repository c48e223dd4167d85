import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { timestamp } from "../../../core/input/fields.ts";
import { MINUTE } from "../../../core/time.ts";
import { CONTROL_STATUSES, type Control } from "../../../durable-objects/compliance-checks/index.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askComplianceChecks, askOrganization } from "../../objects/calls.ts";
import { getAgentCards } from "./cards.ts";
import { makeReport, reportSchema, type Report } from "./report.ts";

const PATH = `${API}/compliance`;
const REPORT_CACHED_MS = 5 * MINUTE;

const controlsSchema = z
  .object({
    controls: z
      .array(
        z.object({
          id: described(z.string(), "The short, stable code of the control", "CC6.1"),
          name: described(z.string(), "What the control checks", "Encryption at Rest"),
          status: described(
            z.enum(CONTROL_STATUSES),
            "The result of its last run, or `unknown` if there is none to go by",
            "passing",
          ),
          lastChecked: described(
            timestamp.nullable(),
            "When the control last ran. It is null if it never has",
            EXAMPLE.time,
          ),
          reason: described(
            z.string().optional(),
            "Why it is not passing. It names no organization",
            "The signing key is older than 90 days",
          ),
        }),
      )
      .describe("The checks that the server runs on itself"),
  })
  .meta({ id: "Controls" });

function presentControls(controls: Control[]): z.output<typeof controlsSchema> {
  return {
    controls: controls.map((control) => ({
      ...control,
      lastChecked: control.lastChecked === null ? null : new Date(control.lastChecked).toISOString(),
    })),
  };
}

const getReport = route({
  method: "GET",
  path: `${PATH}/report`,
  operationId: "getComplianceReport",
  summary: "Check the organization's agents and its audit chain",
  description: "Cached for 5 minutes. The format is AgentIdP's own.",
  access: "agent",
  isEnabled: (config) => config.COMPLIANCE_ENABLED,
  response: reportSchema,
  async handle(context, { caller: { organizationId } }) {
    const { text } = await askOrganization(context, organizationId, (object) => object.cachedReport(), {
      idempotent: true,
    });
    const cached = text === undefined ? undefined : (JSON.parse(text) as Report);
    if (cached && Date.now() - Date.parse(cached.generated_at) < REPORT_CACHED_MS) {
      context.headers["X-Cache"] = "HIT";
      return { ...cached, from_cache: true };
    }
    const report = await makeReport(context, organizationId);
    await askOrganization(context, organizationId, (object) => object.cacheReport(JSON.stringify(report)), {
      idempotent: true,
    });
    context.headers["X-Cache"] = "MISS";
    return report;
  },
});

const getControls = route({
  method: "GET",
  path: `${PATH}/controls`,
  operationId: "getControls",
  summary: "The last result of each of the server's controls",
  access: "public",
  throttled: true,
  response: controlsSchema,
  async handle(context) {
    const controls = await askComplianceChecks(context, (checks) => checks.read());
    context.headers["Cache-Control"] = "public, max-age=60";
    return presentControls(controls);
  },
});

const runControls = route({
  method: "POST",
  path: `${PATH}/controls/run`,
  operationId: "runControls",
  summary: "Run the controls now",
  description: "Those that visit every organization go on in the background after 20 s.",
  access: "operator",
  response: controlsSchema,
  handle: async (context) => presentControls(await askComplianceChecks(context, (checks) => checks.runNow())),
});

export const complianceFeature: Feature = {
  name: "Compliance",
  routes: [getReport, getAgentCards, getControls, runControls],
};
