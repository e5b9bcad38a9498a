import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";
import { coreRules } from "./scripts/core-rules.js";

/** A folder of src/ imports only from those before it. */
const layers = [
  "base",
  "launcher",
  "system",
  "model",
  "theory",
  "engine",
  "allotment",
  "scheduling",
  "policies",
  "workloads",
  "formats",
  "scenario",
  "store",
  "study",
  "cluster",
  "analysis",
  "advice",
  "report",
  "library",
  "playground",
  "cli",
];

const noRandom = { object: "Math", property: "random", message: "Use a seeded stream from base/random." };

/** These may differ in the last digit from one runtime to the next. */
const HOST_MATHS =
  "acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log log10 log1p log2 pow sin sinh tan tanh";
const portable = "Use base/math, which gives the same digits on every runtime.";
const noHostMaths = HOST_MATHS.split(" ").map((property) => ({ object: "Math", property, message: portable }));
const noPower = { selector: ":matches([operator='**'], [operator='**='])", message: portable };

function layerRule(layer, index) {
  // The playground hands the whole of the core to a user's policy.
  const entries = layer === "playground" ? ["index"] : ["core", "index"];
  const later = `^(\\.\\.[/])+(${[...layers.slice(index + 1), ...entries].join("|")})[/.]`;
  const message = `${layer}/ may import only from the layers before it.`;
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)`;
  const pattern = later.replaceAll("/", "\\x2f");
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-syntax": ["error", { selector: `${selector}[source.value=/${pattern}/]`, message }, noPower],
    },
  };
}

export default ts.config(
  { ignores: ["dist", "results"] },
  js.configs.recommended,
  ...ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { curly: ["error", "multi-line"], eqeqeq: "error", "no-restricted-properties": ["error", noRandom] },
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-properties": ["error", noRandom, ...noHostMaths],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  ...layers.map(layerRule),
  coreRules,
);
