// The linter's rules that keep Node out of allot-sim/core. A file of the core may import only others of the core, so
// they cover all that its entries reach.
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import globals from "globals";

const SOURCES = fileURLToPath(new URL("../src", import.meta.url));

const CORE_ENTRY = "core";
const CORE_FOLDERS = [
  "base",
  "model",
  "theory",
  "engine",
  "allotment",
  "scheduling",
  "policies",
  "workloads",
  "analysis/check",
  "library",
];
const NODE_FOLDERS = ["policies/outside", "library/node"];

/** Known to run in a browser. test/core/browser.test.js shows whether another does. */
const PORTABLE_PACKAGES = [
  "#platform",
  "@noble/hashes",
  "fastest-levenshtein",
  "highs",
  "javascript-lp-solver",
  "jsonc-parser",
  "mathjs",
  "seedrandom",
  "typescript-collections",
];

const NODE_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals["shared-node-browser"]));

const isWithin = (path, folders) => folders.some((folder) => path === folder || path.startsWith(`${folder}/`));

function isInCore(file) {
  const path = relative(SOURCES, file).replaceAll(sep, "/");
  return path === `${CORE_ENTRY}.js` || (isWithin(path, CORE_FOLDERS) && !isWithin(path, NODE_FOLDERS));
}

const imports = {
  meta: {
    messages: {
      computed: "The core may import only what it names in a plain string.",
      file: "{{name}} is not in the core, which must run without Node.",
      package: "{{name}} is not known to run without Node. What needs Node goes through #platform.",
    },
  },
  create(context) {
    function faultOf(name) {
      if (typeof name !== "string") return "computed";
      if (name.startsWith(".")) return isInCore(resolve(dirname(context.filename), name)) ? undefined : "file";
      return isWithin(name, PORTABLE_PACKAGES) ? undefined : "package";
    }
    function check({ source }) {
      const messageId = source && faultOf(source.value);
      if (messageId) context.report({ node: source, messageId, data: { name: source.value } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      TSImportType: check,
    };
  },
};

const importMeta = {
  meta: { messages: { notUrl: "Of import.meta, the core may use only its url." } },
  create: (context) => ({
    "MetaProperty[meta.name='import']"(node) {
      if (node.parent.property?.name !== "url") context.report({ node, messageId: "notUrl" });
    },
  }),
};

const message = "The core must run without Node. What needs Node goes through #platform.";

export const coreRules = {
  files: [`src/${CORE_ENTRY}.ts`, ...CORE_FOLDERS.map((folder) => `src/${folder}/**`)],
  ignores: NODE_FOLDERS.map((folder) => `src/${folder}/**`),
  plugins: { core: { rules: { imports, "import-meta": importMeta } } },
  rules: {
    "core/imports": "error",
    "core/import-meta": "error",
    "no-restricted-globals": [
      "error",
      { globals: NODE_GLOBALS.map((name) => ({ name, message })), checkGlobalObject: true },
    ],
  },
};
