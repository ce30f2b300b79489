import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: each folder may use only those after it. */
const LAYERS = ["testing", "cli", "workflows", "report", "run", "project", "rewrite", "analysis", "syntax"];

const forbidding = (patterns) => ({ "no-restricted-imports": ["error", { patterns }] });

export default typescript.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["bin/**"], languageOptions: { sourceType: "commonjs" } },
  { files: ["tests/**"], languageOptions: { globals: globals.jest } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  ...LAYERS.slice(1).map((layer, index) => ({
    files: [`src/${layer}/**`],
    rules: forbidding([
      { regex: `^(\\.\\./)+(${LAYERS.slice(0, index + 1).join("|")}|transforms)/`, message: "Imports run one way." },
    ]),
  })),
  {
    files: ["src/analysis/**", "transforms/**"],
    rules: { "no-restricted-globals": ["error", { name: "WeakMap", message: "Use scratchMap." }] },
  },
  {
    files: ["transforms/**"],
    rules: forbidding([
      { regex: "/src/|^node:", message: 'Transforms import "phplift/transform" and each other\'s helpers.' },
    ]),
  },
);
