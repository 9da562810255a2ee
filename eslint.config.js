import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  { files: ["web/js/**"], languageOptions: { globals: globals.browser } },
  // These run in Node, and hand functions to a browser.
  { ignores: ["web/js/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
