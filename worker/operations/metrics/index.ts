import * as z from "zod";
import { sameSecret } from "../../../core/crypto/secrets.ts";
import { METRICS_OBJECT, report } from "../../../core/metrics.ts";
import { readAuthorization } from "../../http/authorization-header.ts";
import { invalidToken } from "../../http/refusals/index.ts";
import { route, type Feature } from "../../http/route.ts";
import { callObject } from "../../objects/calls.ts";
import { exposition } from "./exposition.ts";

const getMetrics = route({
  method: "GET",
  path: "/metrics",
  operationId: "getMetrics",
  summary: "Metrics for Prometheus, summed across isolates",
  description: "Where `METRICS_TOKEN` is set, send it as a bearer token.",
  access: "public",
  throttled: true,
  response: z.string(),
  responseTypes: ["text/plain"],
  errors: { 401: ["UNAUTHORIZED"] },
  async handle(context) {
    const { METRICS_TOKEN } = context.config;
    const given = readAuthorization(context.request);
    if (METRICS_TOKEN !== undefined && !(given?.scheme === "bearer" && sameSecret(given.value, METRICS_TOKEN))) {
      throw invalidToken("wrong_metrics_token", "Send METRICS_TOKEN as a bearer token");
    }
    await report(context.env);
    const totals = await callObject(context, "METRICS", METRICS_OBJECT, (metrics) => metrics.read(), {
      idempotent: true,
    });
    context.headers["Content-Type"] = "text/plain; version=0.0.4; charset=utf-8";
    return exposition(totals);
  },
});

export const metricsFeature: Feature = { name: "Metrics", routes: [getMetrics] };
