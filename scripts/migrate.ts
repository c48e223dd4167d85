import { readEnvironment } from "../local/environment.ts";
import { reportFailure, StackError } from "../local/errors.ts";
import { withConnection } from "../local/postgres/connection.ts";
import { migrate } from "../local/postgres/migrations.ts";

try {
  const databaseUrl = readEnvironment().DATABASE_URL?.trim() ?? "";
  if (!/^postgres(ql)?:$/.test(URL.parse(databaseUrl)?.protocol ?? "")) {
    throw new StackError("Set DATABASE_URL to a postgres:// URL. (npm start migrates its own database.)");
  }
  const applied = await withConnection(databaseUrl, migrate);
  console.log(applied.map((name) => `Applied ${name}`).join("\n") || "The database is up to date.");
} catch (error) {
  reportFailure(error);
}
