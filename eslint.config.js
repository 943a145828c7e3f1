import js from "@eslint/js";
import compat from "eslint-plugin-compat";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2023, globals: globals.browser },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "prefer-const": "error",
    },
  },
  // Refuses what the browsers named in package.json lack.
  { ...compat.configs["flat/recommended"], files: ["**/static/**"] },
  { files: ["**/start.js"], languageOptions: { ecmaVersion: 5, sourceType: "script" } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
