import { mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { SECRET_SETTING_NAMES } from "../core/config.ts";
import { messageOf, reportFailure, StackError } from "../local/errors.ts";
import { describeDatabase, withConnection } from "../local/postgres/connection.ts";
import { migrate } from "../local/postgres/migrations.ts";
import { buildDashboard } from "../local/workerd/bundle.ts";
import { connectCloudflare } from "./deploy/cloudflare-api.ts";
import { planDomains } from "./deploy/domains.ts";
import { readOptions } from "./deploy/options.ts";
import { checkForProduction, isOnWorkersDev } from "./deploy/production.ts";
import { readSources } from "./deploy/sources.ts";
import { runWrangler } from "./deploy/wrangler.ts";

async function deploy(): Promise<void> {
  const { isDryRun, settingsFile, workerName } = readOptions(process.argv.slice(2));
  const { settings, account, warnings: sourceWarnings } = readSources(settingsFile);
  const { config, domain, hosts, warnings } = checkForProduction(settings, workerName);
  using built = mkdtempDisposableSync(path.join(tmpdir(), "agentidp-static-"));
  const needsWorkersDev = isOnWorkersDev(hosts.issuer) || isOnWorkersDev(hosts.did);
  const release = { workerName, domains: [], needsWorkersDev, staticDir: built.path, settings, account };
  const database = describeDatabase(config.DATABASE_URL);

  console.log(`Worker:   ${workerName}, at ${config.OIDC_ISSUER}${domain ? " (as a custom domain)" : ""}`);
  console.log(`Database: ${database}`);
  console.log(`Set:      ${Object.keys(settings).join(", ")}`);
  console.log(`Cleared:  ${SECRET_SETTING_NAMES.filter((name) => !(name in settings)).join(", ") || "nothing"}`);
  for (const warning of [...sourceWarnings, ...warnings]) console.warn(`Warning: ${warning}`);

  // First, so that code which does not build leaves the database alone.
  await buildDashboard(release.staticDir);
  await runWrangler("build", release);
  if (isDryRun) {
    console.log(`Dry run: a deploy would now migrate ${database} and upload the Worker.`);
    return;
  }
  const plan = await connectCloudflare(account)
    .then((ask) => planDomains(ask, workerName, hosts))
    .catch((error: unknown) => {
      throw new StackError(`${messageOf(error)} Nothing was changed.`);
    });
  console.log(`Domains:  ${plan.domains.join(", ") || "none but workers.dev"}`);
  for (const warning of plan.warnings) console.warn(`Warning: ${warning}`);

  const applied = await withConnection(config.DATABASE_URL, migrate);
  console.log(applied.map((name) => `Applied ${name}`).join("\n") || "The database is up to date.");
  await runWrangler("upload", { ...release, domains: plan.domains });
}

await deploy().catch(reportFailure);
