import { spawnSync } from "node:child_process";
import { cpSync, mkdtempDisposableSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { installOpa } from "../../scripts/opa.ts";

/** Takes each condition out of the policies in turn, and runs their own tests. */
export function mutateRego(pattern) {
  using copy = mkdtempDisposableSync(path.join(tmpdir(), "agentidp-rego-"));
  cpSync("policies", copy.path, { recursive: true });
  const opa = (...args) => spawnSync(installOpa(), args, { cwd: copy.path }).status === 0;
  return ["authz", "access"].flatMap((name) => {
    const file = `${name}.rego`;
    const lines = readFileSync(path.join("policies", file), "utf8").split("\n");
    const passes = () => opa("test", file, `${name}_test.rego`, "data/scopes.json");
    if (!passes()) throw new Error(`The tests of ${file} fail as it is`);
    return lines.flatMap((line, index) => {
      if (!/^\t[^\t#"}\]]/.test(line) || !pattern.test(`policies/${file}:${index + 1} ${line.trim()}`)) return [];
      writeFileSync(path.join(copy.path, file), lines.with(index, "\ttrue").join("\n"));
      if (!opa("check", file)) return [];
      return {
        file: `policies/${file}:${index + 1}`,
        code: line.trim(),
        forced: "true",
        verdict: passes() ? "survived" : "killed",
      };
    });
  });
}
