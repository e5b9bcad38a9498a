// Bundles the scripts and styles of the offline pages into dist/pages/, where the commands that write a page find them.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const FOR_BROWSERS = {
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  logLevel: "warning",
  metafile: true,
  // licences.txt has them in full.
  legalComments: "none",
};

/** A style sheet that the entry imports is written beside the script. */
function bundlePage(name, entry) {
  return build({ ...FOR_BROWSERS, entryPoints: [entry], outfile: `dist/pages/${name}.mjs` });
}

/** Every edit starts a worker. These would double the time that it takes to parse its script, and few jobs need them. */
const LARGE_PACKAGES = /^(vega|mathjs\/number|@dagrejs\/dagre)$/;

/** Puts each large package into the bundle as a string, which is evaluated when it is imported. */
function asStrings(metafiles) {
  async function load({ path }) {
    const options = { ...FOR_BROWSERS, entryPoints: [path], format: "cjs", write: false };
    const { outputFiles, metafile } = await build(options);
    metafiles.push(metafile);
    return {
      contents: `Function("module", "exports", ${JSON.stringify(`"use strict";${outputFiles[0].text}`)})(module, exports);`,
    };
  }
  return {
    name: "as-strings",
    setup(bundler) {
      bundler.onResolve({ filter: LARGE_PACKAGES }, ({ path }) => ({ path, namespace: "string" }));
      bundler.onLoad({ filter: /./, namespace: "string" }, load);
    },
  };
}

/** A classic script, since not every browser starts a module worker in a sandboxed frame. Returns esbuild's metafiles. */
async function bundleWorker() {
  const metafiles = [];
  const { outputFiles, metafile } = await build({
    ...FOR_BROWSERS,
    entryPoints: ["dist/playground/worker/main.js"],
    format: "iife",
    // In sloppy code, a stack trace would hand our functions and objects to a policy.
    banner: { js: '"use strict";' },
    alias: {
      "csv-parse/sync": "csv-parse/browser/esm/sync",
      "csv-stringify/sync": "csv-stringify/browser/esm/sync",
    },
    // Only a study's folder needs to know where a module lies.
    define: { "import.meta.url": '""' },
    plugins: [asStrings(metafiles)],
    write: false,
  });
  writeFileSync("dist/pages/worker.gz.base64", gzipSync(outputFiles[0].contents).toString("base64"));
  return [...metafiles, metafile];
}

await bundlePage("viewer", "src/report/viewer/browser/main.ts");
await bundlePage("frame", "src/playground/browser/frame-script.ts");
const page = await bundlePage("playground", "src/playground/browser/main.ts");
writeFileSync("dist/pages/licences.txt", licencesOf([page.metafile, ...(await bundleWorker())]));
