// A driver is a program that makes a client from the environment, with its last argument as the timeout in ms, RETRIES
// retries and 1.5 s to wait for them, and LOG_IN_AT, if that is set, as the organization's issuer. It reads lines of
// JSON, `[times, operation, ...arguments]`, runs the operation that many times at once, and answers with a line that
// lists `{value, printed}` or `{error: {code, message, status, details}, printed}`.
import { spawn } from "node:child_process";
import path from "node:path";
import { createInterface } from "node:readline";
import { startProxy } from "../support/proxy.ts";
import { server } from "../support/shared.ts";

const built = (file) => path.resolve(".tools/sdks", file);
const python = (file) => [built("python/venv/bin/python"), file];
const java = (name) => [
  "java",
  "-XX:TieredStopAtLevel=1",
  "-XX:+UseSerialGC",
  "-cp",
  `${built("java")}:${built("java/lib")}/*`,
  name,
];
const PYTHON_DRIVER = path.join(import.meta.dirname, "python/driver.py");

export const DRIVERS = {
  "Python, blocking": [...python(PYTHON_DRIVER), "blocking"],
  "Python, async": [...python(PYTHON_DRIVER), "async"],
  Go: [built("go/driver")],
  "Java, blocking": [...java("Driver"), "blocking"],
  "Java, async": [...java("Driver"), "async"],
  Rust: [built("rust/target/debug/driver")],
};

export const EXAMPLES = {
  Python: (name) => python(built(`python/${name}.py`)),
  Go: (name) => [built(`go/${name}`)],
  Java: (name) => java(name[0].toUpperCase() + name.slice(1)),
  Rust: (name) => [built(`rust/target/debug/${name}`)],
};

export const OTHER_CLIENTS = {
  "Authlib and PyJWT": python(path.join(import.meta.dirname, "python/others.py")),
  "golang.org/x/oauth2": [built("go/others")],
  Nimbus: java("Others"),
};

export const environmentOf = (url, { adminClient, issuer }) => ({
  PATH: process.env.PATH,
  GORACE: "halt_on_error=1",
  PYTHONUTF8: "1",
  // A zone far from UTC, so that a driver which reads a time as local gets it wrong.
  TZ: "Asia/Tokyo",
  AGENTIDP_API_URL: url,
  AGENTIDP_CLIENT_ID: adminClient.clientId,
  AGENTIDP_CLIENT_SECRET: adminClient.clientSecret,
  AGENTIDP_ORGANIZATION_ISSUER: issuer,
});

/** What differs between languages and does not matter: the case of names, the spelling of times, and nulls. */
export function comparable(value) {
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value === "string" && /^\d{4}-\d\d-\d\d[T ]\d\d:/.test(value)) return new Date(value).toISOString();
  if (typeof value !== "object" || value === null) return value ?? undefined;
  const camel = (name) => name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [
      camel(name),
      name === "metadata" ? (each ?? undefined) : comparable(each),
    ]),
  );
}

/** A driver that is logged in as the admin of `org` or of a new organization, behind a proxy. */
export async function startDriver(name, { onTestFinished, expect }, options = {}) {
  const { timeoutMs = 20_000, retries = 2, basePath = "/", env } = options;
  const org = options.org ?? (await server.newOrganization());
  const proxy = await startProxy(server.url, onTestFinished);
  const [program, ...args] = DRIVERS[name];
  const child = spawn(program, [...args, String(timeoutMs)], {
    env: { ...environmentOf(proxy.url + basePath, org), RETRIES: String(retries), ...env },
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill());
  child.stdin.on("error", () => {});
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function together(times, ...operation) {
    child.stdin.write(`${JSON.stringify([String(times), ...operation])}\n`);
    const { value: line } = await lines.next();
    if (line === undefined) throw new Error(`The driver ended during ${operation[0]}`);
    const outcomes = JSON.parse(line);
    for (const { printed } of outcomes) expect(printed, "no secret is printed").not.toMatch(/sk_live_|eyJ/);
    return outcomes;
  }
  return {
    org,
    proxy,
    together,
    async call(...operation) {
      const [{ value, error }] = await together(1, ...operation);
      expect(error, operation[0]).toBeUndefined();
      return comparable(value);
    },
    failure: async (...operation) => (await together(1, ...operation))[0].error,
  };
}
