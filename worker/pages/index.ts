// The dashboard and the portal are static files. They go through the Worker, so that their headers are the same on
// Cloudflare and on workerd, and no page can stand in for a route of the API.
import * as z from "zod";
import { notFound } from "../../core/errors.ts";
import { described, EXAMPLE } from "../../core/input/described.ts";
import type { Context } from "../http/context.ts";
import { type Feature, type Route, route } from "../http/route.ts";

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "font", "connect"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join("; ");

const HEADERS = {
  "Content-Security-Policy": CONTENT_SECURITY_POLICY,
  // Browsers heed it only over https.
  "Strict-Transport-Security": "max-age=31536000",
  "X-Frame-Options": "DENY",
  "Referrer-Policy": "no-referrer",
  "Cross-Origin-Opener-Policy": "same-origin",
};

const ASSET_TYPES: Record<string, string> = {
  js: "text/javascript",
  css: "text/css",
  svg: "image/svg+xml",
  woff2: "font/woff2",
};

async function serveFile({ env, request, headers }: Context, path: string, type: string): Promise<ReadableStream> {
  const file = await env.ASSETS?.fetch(`https://assets.invalid${path}`);
  if (!file?.ok || !file.body) throw notFound("file");
  const isText = type !== ASSET_TYPES.woff2;
  Object.assign(headers, HEADERS, { "Content-Type": isText ? `${type}; charset=utf-8` : type });
  headers["Vary"] = [headers["Vary"] ?? [], "Accept-Encoding"].flat().join(", ");
  // The runtime compresses a body whose header says so.
  if (isText && /\bgzip\b(?!;q=0(\.0*)?(,|$))/.test(request.headers.get("Accept-Encoding") ?? ""))
    headers["Content-Encoding"] = "gzip";
  return file.body;
}

/** The app reads the path itself, so every page is the same file. */
function page(operationId: string, path: string, aliases: string[], params?: z.ZodType): Route {
  return route({
    method: "GET",
    path,
    aliases,
    operationId,
    summary: "The dashboard and the developer portal",
    access: "public",
    params,
    response: z.custom<ReadableStream>().meta({ type: "string" }),
    responseTypes: ["text/html"],
    errors: { 404: ["FILE_NOT_FOUND"] },
    async handle(context) {
      const file = await serveFile(context, "/index.html", "text/html");
      // A web client logs in through a popup, which could not report back if a page on its way cut it from its opener.
      if (path.startsWith("/o/")) context.headers["Cross-Origin-Opener-Policy"] = "unsafe-none";
      return file;
    },
  });
}

const asset = route({
  method: "GET",
  path: "/assets/{file}",
  operationId: "getAsset",
  summary: "A script, style sheet, image or font of those pages",
  access: "public",
  params: z.object({
    file: described(z.string(), "The file's name, which has a hash of its content", "index-example.js"),
  }),
  response: z.custom<ReadableStream>().meta({ type: "string" }),
  responseTypes: Object.values(ASSET_TYPES),
  errors: { 404: ["FILE_NOT_FOUND"] },
  async handle(context, { params: { file } }) {
    const type = ASSET_TYPES[/^[\w-]+\.(js|css|svg|woff2)$/.exec(file)?.[1] ?? ""];
    if (!type) throw notFound("file");
    // Its name has a hash of its content.
    context.headers["Cache-Control"] = "public, max-age=31536000, immutable";
    return serveFile(context, `/assets/${file}`, type);
  },
});

const organizationId = described(z.string(), "The id of the organization", EXAMPLE.organizationId);
const section = z.object({ section: described(z.string(), "Which page to show", "agents") });
const providerParams = z.object({
  id: organizationId,
  providerId: described(z.string(), "The id of the provider", EXAMPLE.id),
});

export const pagesFeature: Feature = {
  name: "Pages",
  routes: [
    page("getHomePage", "/dashboard", ["/portal", "/"]),
    page("getSectionPage", "/dashboard/{section}", ["/portal/{section}"], section),
    page(
      "getItemPage",
      "/dashboard/{section}/{id}",
      [],
      section.extend({ id: described(z.string(), "The id of the item to show", EXAMPLE.agentId) }),
    ),
    page(
      "getAgentTabPage",
      "/dashboard/agents/{id}/{tab}",
      [],
      z.object({
        id: described(z.string(), "The id of the agent to show", EXAMPLE.agentId),
        tab: described(z.string(), "Which of the agent's tabs to show", "credentials"),
      }),
    ),
    page("getAuthorizationPage", "/o/{id}/authorize", [], z.object({ id: organizationId })),
    page("getSignInPage", "/o/{id}/sign-in", [], z.object({ id: organizationId })),
    page(
      "getSsoCallbackPage",
      "/o/{id}/sso/{providerId}/callback",
      [],
      z.object({
        id: organizationId,
        providerId: described(
          z.string(),
          "The provider's id, as it is in the SSO setting's `redirectUri`",
          "example-provider",
        ),
      }),
    ),
    page("getConnectPage", "/o/{id}/providers/{providerId}/connect", [], providerParams),
    page("getConnectCallbackPage", "/o/{id}/providers/{providerId}/callback", [], providerParams),
    asset,
  ],
};
