// Bundles the scripts and styles of the offline pages into dist/pages/, where the commands that write a page find them.
import { build } from "esbuild";

const FOR_BROWSERS = { bundle: true, minify: true, format: "esm", target: "es2023", logLevel: "warning" };

/** A style sheet that the entry imports is written beside the script. */
function bundlePage(name, entry, options = {}) {
  return build({ ...FOR_BROWSERS, ...options, entryPoints: [entry], outfile: `dist/pages/${name}.mjs` });
}

await bundlePage("viewer", "src/report/viewer/browser/main.ts");
