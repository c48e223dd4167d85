// Builds what the package ships: the Worker's bundle, the CLI and the SDK. npm runs it on install and on pack.
import path from "node:path";
import { buildBundle } from "../../local/workerd/bundle.ts";
import { buildCli, buildSdk, ROOT } from "./clients.ts";

await Promise.all([buildBundle(path.join(ROOT, "dist/worker")), buildCli(), buildSdk()]);
