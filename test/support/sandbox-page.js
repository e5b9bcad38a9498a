import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { sandboxParts } from "#dist/playground/worker/html";
import { offlinePage } from "#dist/report/page/html";

/** Writes a page that has nothing but the playground's sandbox, as the global `sandbox`. */
export async function writeSandboxPage(path) {
  const { outputFiles } = await build({
    stdin: {
      contents: 'import { Sandbox } from "./sandbox.ts"; globalThis.sandbox = new Sandbox();',
      resolveDir: fileURLToPath(new URL("../../src/playground/browser", import.meta.url)),
    },
    bundle: true,
    format: "esm",
    write: false,
  });
  const { html, csp } = sandboxParts();
  writeFileSync(path, offlinePage("sandbox", "", html, outputFiles[0].text, csp));
  return path;
}
