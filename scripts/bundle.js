// Joins the modules of the everyday commands and of a worker into one script, and stores V8's compiled form of it.
// src/launcher/bundle.ts loads both, if the seal that is written last still holds.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, sep } from "node:path";

const COMMANDS = ["solve", "bound", "inspect", "check", "generate", "run", "merge", "table", "compare", "search"];
const SMALL = [
  "commander",
  "fastest-levenshtein",
  "typescript-collections",
  "csv-parse",
  "csv-stringify",
  "seedrandom",
];

/** Each module still takes itself to be where it was compiled to, and loads from there what it loads on demand. */
function inPlace({ path }) {
  const place = relative("dist", path).split(sep).join("/");
  if (place.startsWith("..")) return undefined;
  const url = `(host.root + ${JSON.stringify(place)})`;
  const contents = readFileSync(path, "utf8")
    .replaceAll("import.meta.url", url)
    .replace(
      /\bimport\(("[^"]+")\)/g,
      (_, name) => `host.load(${name[1] === "." ? `new URL(${name}, ${url}).href` : name})`,
    );
  return { contents };
}

/** Returns the files below dist/ that went into it. */
async function bundle() {
  const { build } = await import("esbuild");
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const errors = Object.keys(await import("#dist/base/errors"));
  const parts = ["cli/launch", "study/worker", ...COMMANDS.map((name) => `cli/commands/${name}`)];
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `host.parts = { ${parts.map((part) => `"${part}": () => import("./${part}.js")`).join(", ")} };`,
      resolveDir: "dist",
    },
    write: false,
    metafile: true,
    minifyWhitespace: true,
    lineLimit: 200,
    bundle: true,
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => !SMALL.includes(name)),
    // Its main file is a bundle itself, and one that assigns to `require`.
    alias: { "typescript-collections": "typescript-collections/dist/lib/index.js" },
    banner: { js: `(function (host, require) {"use strict";` },
    footer: { js: "})" },
    logLevel: "warning",
    plugins: [
      {
        name: "in-place",
        setup(bundler) {
          bundler.onLoad({ filter: /base[\\/]errors\.js$/ }, () => ({
            contents: `export const { ${errors.join(", ")} } = host.errors;`,
          }));
          bundler.onLoad({ filter: /dist[\\/].*\.js$/ }, inPlace);
        },
      },
    ],
  });
  // Pure ASCII is read in half the memory. esbuild escapes strings, and leaves patterns and raw templates.
  const [{ text }] = outputFiles;
  if (/String\.raw`[^`]*[\u0080-\uffff]/.test(text)) throw new Error("a raw template is not ASCII");
  const escape = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync("dist/bundle.cjs", text.replace(/[\u0080-\uffff]/g, escape));
  return Object.keys(metafile.inputs).flatMap((path) => /^dist\/(.*\.js)$/.exec(path)?.[1] ?? []);
}

/** V8 compiles a function at its first call, so the stored form has what these commands call. */
async function compile(scratch) {
  const { compiled, load } = (await import("#dist/launcher/bundle")).runBundle();
  const { launch } = await load("cli/launch");
  const file = join(scratch, "ten.json");
  for (const [name, ...args] of [
    ["generate", "layered", "--tasks", "10", "-m", "8", "--out", file],
    ["solve", file],
    ["bound", file],
  ]) {
    await launch(name, args, { [name]: "" }, () => load(`cli/commands/${name}`));
  }
  writeFileSync("dist/bundle.cache", compiled());
}

if (process.argv[2] === "--compile") await compile(process.argv[3]);
else {
  rmSync("dist/bundle.seal", { force: true });
  const sources = await bundle();
  const scratch = mkdtempSync(join(tmpdir(), "allot-build-"));
  const { status, stderr } = spawnSync(process.execPath, ["scripts/bundle.js", "--compile", scratch]);
  rmSync(scratch, { recursive: true });
  if (status !== 0) throw new Error(`the bundle does not run: ${stderr}`);
  (await import("#dist/launcher/bundle-seal")).writeSeal(sources);
}
