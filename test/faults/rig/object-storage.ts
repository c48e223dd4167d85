// The suite's only look inside: HTTP can neither wipe an object nor see its locks without settling them.
import { mkdtempDisposableSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";

function databaseFiles(objectsDir) {
  const directory = path.join(objectsDir, "Organization");
  const names = readdirSync(directory).filter((name) => /^[0-9a-f]{64}\.sqlite(-wal)?$/.test(name));
  return names.map((name) => path.join(directory, name));
}

function readWithLog(file) {
  return [file, `${file}-wal`].map((part) => {
    try {
      return readFileSync(part);
    } catch (error) {
      if (error.code !== "ENOENT") throw error;
      return Buffer.alloc(0);
    }
  });
}

/** A copy, because workerd's locks do not keep out a second process, which would then disturb its write-ahead log. */
function copyOf(file, directory) {
  for (;;) {
    const [database, log] = readWithLog(file);
    // A log that is cut short only lacks its newest commits, but a checkpoint between the two reads would lose older
    // ones.
    if (!readWithLog(file)[0].equals(database)) continue;
    const copy = path.join(directory, path.basename(file));
    writeFileSync(copy, database);
    writeFileSync(`${copy}-wal`, log);
    return copy;
  }
}

/** The subjects that are locked for a change, in any organization's object. */
export function lockedSubjects(objectsDir) {
  using scratch = mkdtempDisposableSync(path.join(tmpdir(), "agentidp-locks-"));
  return databaseFiles(objectsDir)
    .filter((file) => file.endsWith(".sqlite"))
    .flatMap((file) => {
      using database = new DatabaseSync(copyOf(file, scratch.path));
      if (!database.prepare("select 1 from sqlite_master where name = 'marks'").get()) return [];
      return database.prepare("select subject from marks").all();
    })
    .map((row) => row.subject);
}

/** The Worker must not be running. */
export function deleteObjectStorage(objectsDir, organizationId) {
  const holders = databaseFiles(objectsDir).filter((file) => readFileSync(file).includes(organizationId));
  const [database, ...others] = new Set(holders.map((file) => file.replace(/-wal$/, "")));
  if (!database || others.length > 0) throw new Error(`Not exactly one object holds ${organizationId}`);
  for (const suffix of ["", "-wal", "-shm"]) rmSync(database + suffix, { force: true });
}
