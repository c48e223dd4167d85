import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { codeOf } from "../errors.ts";

/** Only the owner can read the file, and a crash leaves either the old content or the new. */
export function writePrivateFile(file: string, content: string): void {
  const draft = `${file}.draft`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  renameSync(draft, file);
}

export function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}
