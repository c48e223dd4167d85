import * as z from "zod";
import { publicUrl } from "../../../core/config.ts";
import { route, type Feature } from "../../http/route.ts";
import { buildDocument } from "./document.ts";

export function openApiFeature(others: Feature[]): Feature {
  // Built on first use, because work at start-up would delay token requests.
  let document: object | undefined;
  const getDocument = route({
    method: "GET",
    path: "/openapi.json",
    operationId: "getOpenApiDocument",
    summary: "This document",
    access: "public",
    response: z.looseObject({}),
    handle(context) {
      context.headers["Cache-Control"] = "public, max-age=300";
      document ??= buildDocument([...others, feature]);
      return { ...document, servers: [{ url: publicUrl(context.config, "") }] };
    },
  });
  const feature: Feature = { name: "OpenAPI", routes: [getDocument] };
  return feature;
}
