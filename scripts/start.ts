import { serveUntilStopped } from "../local/serve.ts";

await serveUntilStopped();
