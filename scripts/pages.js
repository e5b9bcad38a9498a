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

/** A classic script, since not every browser starts a module worker in a sandboxed frame. The page unpacks it. */
async function bundleWorker() {
  const result = await build({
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
    write: false,
  });
  writeFileSync("dist/pages/worker.gz.base64", gzipSync(result.outputFiles[0].contents).toString("base64"));
  return result;
}

await bundlePage("viewer", "src/report/viewer/browser/main.ts");
await bundlePage("frame", "src/playground/browser/frame-script.ts");
const playground = [await bundleWorker(), await bundlePage("playground", "src/playground/browser/main.ts")];
writeFileSync("dist/pages/licences.txt", licencesOf(playground.map(({ metafile }) => metafile)));
