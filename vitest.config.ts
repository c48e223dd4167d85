import { defineConfig } from "vitest/config";

/** For the tests that run wrangler in their own process: it is to contact nothing, and read no `.env`. */
const env = {
  WRANGLER_SEND_METRICS: "false",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  CLOUDFLARE_LOAD_DEV_VARS_FROM_DOT_ENV: "false",
};

const common = { env, testTimeout: 60_000, hookTimeout: 120_000, globalSetup: "test/support/global-setup.ts" };

/** Slow, or in need of more than Node. Each is a folder in test/, and has a script of its own. */
const WIDER_SUITES = [
  "faults",
  "stripe-mock",
  "vault",
  "package",
  "browser",
  "conformance",
  "fuzz",
  "clients",
  "kafka",
  "keeper",
  "agntcy",
  "monitoring",
  "verifiers",
];

const filesOf = (name) => `test/${name}/**/*.test.ts`;

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...common, name: "main", include: ["test/**/*.test.ts"], exclude: WIDER_SUITES.map(filesOf) } },
      ...WIDER_SUITES.map((name) => ({ test: { ...common, name, include: [filesOf(name)] } })),
    ],
  },
});
