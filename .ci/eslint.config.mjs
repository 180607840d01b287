import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      // The page loads these two libraries as plain scripts, ahead of its own modules.
      globals: { ...globals.browser, uPlot: "readonly", sha256: "readonly" },
    },
  },
];
