// What the platform does when it starts a workload under a service account.
import { issueToken, subjectOf } from "./platform.ts";
import { setting } from "./settings.ts";

const [serviceAccount] = process.argv.slice(2);
if (!serviceAccount) throw new Error("Name a service account, as in: npm run platform reporter");
await issueToken(serviceAccount, setting("ISSUER"));
console.log(`The platform issued a token for ${subjectOf(serviceAccount)}.`);
