import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import redos from "eslint-plugin-redos";
import regexp from "eslint-plugin-regexp";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import importDirection from "./scripts/lint/import-direction.ts";
import noImportCircle from "./scripts/lint/no-import-circle.ts";

const source = [
  "{worker,durable-objects,core,local,scripts,cli,actions,sdk/typescript/src,dashboard/src,examples}/**/*.{ts,tsx}",
];

/** With no clock in it, the verdict is the same on a busy machine. Its limits on steps still hold. */
const UNTIMED = { timeout: null, seedingTimeout: null, incubationTimeout: null, attackTimeout: null };

const UNCHECKED_PATTERNS = [
  ":matches(NewExpression, CallExpression):matches([callee.name='RegExp'], [callee.property.name='RegExp'])",
  // These methods make a regular expression of a string.
  "CallExpression[callee.property.name=/^(match|matchAll|search)$/] > :matches(Literal:not([regex]), TemplateLiteral, BinaryExpression).arguments:first-child",
].map((selector) => ({
  selector,
  message: "Write a regular expression as a literal, so that its time can be checked.",
}));

export default defineConfig(
  { ignores: ["**/dist", "**/.venv", "sdk/typescript/src/generated", ".data", ".tools", ".wrangler"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: { local: { rules: { "import-direction": importDirection, "no-import-circle": noImportCircle } } },
    rules: {
      "local/no-import-circle": "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, ignoreUsingDeclarations: true }],
    },
  },
  {
    plugins: { regexp },
    rules: {
      "regexp/no-super-linear-backtracking": ["error", { report: "potential" }],
      "regexp/no-super-linear-move": ["error", { report: "potential", ignorePartial: false, ignoreSticky: false }],
    },
  },
  {
    // The rules above are quick, and miss some patterns, such as /a.*b/. This one is slow, so it is for the source only.
    files: source,
    plugins: { redos },
    rules: {
      "redos/no-vulnerable": ["error", { ignoreErrors: false, ...UNTIMED }],
      "no-restricted-syntax": ["error", ...UNCHECKED_PATTERNS],
    },
  },
  {
    files: source,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: [
          "tsconfig.json",
          "sdk/typescript/tsconfig.json",
          "scripts/tsconfig.json",
          "dashboard/tsconfig.json",
          "examples/*/tsconfig.json",
        ],
      },
    },
    rules: {
      "local/import-direction": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ["dashboard/src/**"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
);
