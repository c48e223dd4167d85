import { CliError } from "./failure.ts";

/** A thumbprint, in base64url. */
const DASHED_KEY_ID = /^-[\w-]{42}$/;

/** Guards against Commander, which takes the program's own options from anywhere, and exits with 0 at --version. */
export function disambiguate(words: string[]): string[] {
  if (words.includes("--")) return words;
  if (words.some((word, index) => word === "--version" && /^[^-]/.test(words[index + 1] ?? "")))
    throw new CliError("--version shows this program's version, and takes no value. An agent's is --agent-version");
  // A key id that starts with a dash goes after `--`, or -V… would be read as --version, and -y… as --yes.
  const kid = words.find((word) => DASHED_KEY_ID.test(word));
  const deletesKey = words.includes("keys") && words.includes("delete");
  return deletesKey && kid ? [...words.filter((word) => word !== kid), "--", kid] : words;
}
