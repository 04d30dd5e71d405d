import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "release"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "plugin/**/*.ts", "web/**/*.ts", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ["test/**", "scripts/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          name: "node:child_process",
          importNames: ["execSync", "execFileSync", "spawnSync"],
          message: "A blocked event loop defeats every time limit. Use scripts/support/processes.ts.",
        },
      ],
    },
  },
);
