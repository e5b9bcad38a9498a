// The pictures of docs/gallery.md, made by its own commands.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export function galleryFiles(dir) {
  const env = { ...process.env, ALLOT_NODE: process.execPath, ALLOT_MAIN: resolve("dist/cli/main.js") };
  for (const [, info, body] of readFileSync("docs/gallery.md", "utf8").matchAll(/^```(.*)\n([^]*?)^```/gm)) {
    if (info !== "sh") writeFileSync(join(dir, info.split("file=")[1]), body);
    else execFileSync("sh", ["-ec", `allot() { "$ALLOT_NODE" "$ALLOT_MAIN" "$@"; }\n${body}`], { cwd: dir, env, stdio: "pipe" });
  }
  const pictures = readdirSync(dir).filter((name) => name.endsWith(".svg"));
  return Object.fromEntries(pictures.map((name) => [`gallery/${name}`, readFileSync(join(dir, name), "utf8")]));
}
