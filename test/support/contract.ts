import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

/** Gives a function that throws if an answer is not one that the server's own OpenAPI document describes. */
export async function loadContract(url) {
  const document = await (await fetch(`${url}/openapi.json`)).json();
  const ajv = addFormats(new Ajv2020({ strict: false }));
  ajv.addSchema(document, "api");
  const patterns = Object.keys(document.paths)
    .sort((a, b) => a.split("{").length - b.split("{").length)
    .map((pattern) => [pattern, new RegExp(`^${pattern.replace(/\{\w+\}/g, "[^/]+")}$`)]);

  return (method, path, { status, body, headers }) => {
    const [pattern] = patterns.find(([, matcher]) => matcher.test(path.split("?")[0])) ?? [];
    const operation = document.paths[pattern]?.[method.toLowerCase()];
    if (!headers.get("X-Request-Id")) throw new Error(`${method} ${path} answered without X-Request-Id`);
    if (!operation) return;

    const problem = (text) => new Error(`${method} ${pattern} answered ${status} ${JSON.stringify(body)}, ${text}`);
    if (status === 401 && !headers.get("WWW-Authenticate")) throw problem("without WWW-Authenticate");
    if ((status === 429 || status === 503) && !headers.get("Retry-After")) throw problem("without Retry-After");
    const response = operation.responses[status];
    if (!response) throw problem("a status that is not in the OpenAPI document");
    if (body?.code && !response.description.split(", ").includes(String(body.code)))
      throw problem("an undocumented code");
    if (body?.code === "VALIDATION_ERROR" && !(body.details?.field && body.details.reason))
      throw problem("without details.field and details.reason");
    if (!response.content) {
      if (body !== undefined) throw problem("but should have no body");
      return;
    }
    const type = headers.get("Content-Type").split(";")[0];
    const pointer = ["paths", pattern, method.toLowerCase(), "responses", status, "content", type, "schema"]
      .map((part) => encodeURIComponent(String(part).replaceAll("/", "~1")))
      .join("/");
    const validate = ajv.getSchema(`api#/${pointer}`);
    if (!validate(body)) throw problem(`which breaks its schema: ${ajv.errorsText(validate.errors)}`);
  };
}
