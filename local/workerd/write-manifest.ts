// Run by bundle.ts as a process of its own: wrangler is too large to keep in the launcher for one call.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { unstable_readConfig } from "wrangler";
import type { Manifest } from "./bundle.ts";

interface WranglerConfig {
  main: string;
  compatibility_date: string;
  compatibility_flags: string[];
  durable_objects: { bindings: { name: string; class_name: string }[] };
}

const [configFile, manifestFile] = process.argv.slice(2) as [string, string];
const config = unstable_readConfig({ config: configFile }) as WranglerConfig;
const manifest: Manifest = {
  mainModule: `${path.parse(config.main).name}.js`,
  compatibilityDate: config.compatibility_date,
  compatibilityFlags: config.compatibility_flags,
  durableObjects: config.durable_objects.bindings.map(({ name, class_name }) => ({ name, className: class_name })),
};
writeFileSync(manifestFile, JSON.stringify(manifest));
