// The page's scripts share one global scope. Each is checked against the names that the others
// declare, which finds a name that no script declares, and one that two of them do.
import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import { parse } from "espree";
import globals from "globals";

const scripts = readdirSync("assets", { recursive: true })
  .map((path) => `assets/${path.replaceAll("\\", "/")}`)
  .filter((path) => path.endsWith(".js") && !path.startsWith("assets/vendor/"));

const declaredIn = (path) =>
  parse(readFileSync(path, "utf8"), { ecmaVersion: "latest" })
    .body.flatMap((statement) => statement.declarations ?? [statement])
    .flatMap(({ id }) => id?.name ?? []);

const fromOthers = (path) =>
  scripts.filter((other) => other !== path).flatMap(declaredIn).map((name) => [name, "readonly"]);

export default [
  { ignores: ["assets/vendor/"] },
  ...scripts.map((path) => ({
    files: [path],
    languageOptions: {
      sourceType: "script",
      globals: {
        ...globals.browser,
        dash_clientside: "readonly",
        Plotly: "readonly",
        ...Object.fromEntries(fromOthers(path)),
      },
    },
    rules: {
      ...js.configs.recommended.rules,
      "no-unused-vars": ["error", { vars: "local" }],
      "no-var": "error",
      "prefer-const": "error",
      eqeqeq: ["error", "smart"],
      strict: ["error", "global"],
    },
  })),
];
