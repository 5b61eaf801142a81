import js from "@eslint/js";
import globals from "globals";

// The paths are from the root of the project, where `npm run lint` goes to run it.
export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-shadow": "error", "prefer-const": "error" } },
  { files: ["checker/src/**", "playground/web/**"], languageOptions: { globals: globals.browser } },
  // The test runs in Node, and hands functions to the page.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
