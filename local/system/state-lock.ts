import { randomUUID } from "node:crypto";
import { readdirSync, realpathSync, rmSync } from "node:fs";
import path from "node:path";
import { messageOf, StackError } from "../errors.ts";
import { readIfPresent, writePrivateFile } from "./private-files.ts";
import { identify, isRunning, type ProcessIdentity } from "./process-table.ts";

const SQLITE_BUSY = 5;
const CLAIM = /^claim-[\w-]+\.json$/;

/** SQLite is Node's only way to a kernel lock, which also holds between containers. Node 20 lacks it. */
function takeKernelLock(stateDir: string, held: DisposableStack): boolean {
  const sqlite = process.getBuiltinModule("node:sqlite") as typeof import("node:sqlite") | undefined;
  if (!sqlite) return true;
  try {
    const lock = held.adopt(new sqlite.DatabaseSync(path.join(stateDir, "lock")), (database) => database.close());
    lock.exec("pragma journal_mode = memory; begin immediate");
    return true;
  } catch (error) {
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) return false;
    throw error;
  }
}

/** Each stack writes its claim before it reads the others, so of two that start together at most one goes on. */
function claim(stateDir: string, held: DisposableStack): boolean {
  const own = path.join(stateDir, `claim-${randomUUID()}.json`);
  writePrivateFile(own, JSON.stringify({ ...identify(process.pid), file: own }));
  held.defer(() => rmSync(own, { force: true }));
  for (const name of readdirSync(stateDir).filter((each) => CLAIM.test(each))) {
    const file = path.join(stateDir, name);
    const other = JSON.parse(readIfPresent(file) ?? "null") as (ProcessIdentity & { file: string }) | null;
    if (file === own || !other) continue;
    // A claim that names another path came with a copy of a running stack's directory, and does not count.
    if (other.file === file && isRunning(other)) return false;
    rmSync(file, { force: true });
  }
  return true;
}

/** Keeps other stacks out of a state directory, for as long as this process lives. */
export function lockStateDir(stateDir: string): Disposable {
  using held = new DisposableStack();
  try {
    if (takeKernelLock(stateDir, held) && claim(realpathSync(stateDir), held)) return held.move();
  } catch (error) {
    throw new StackError(
      `Cannot write to ${stateDir} (${messageOf(error)}). Set STATE_DIR to a directory of your own.`,
    );
  }
  throw new StackError(
    `${stateDir} is in use by a running stack. Stop that one, or set STATE_DIR to another directory.`,
  );
}
