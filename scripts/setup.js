// Installs and builds whatever is missing or stale, so that every npm script works on a fresh clone.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  if (spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
}

if (
  !modified("node_modules/typescript") ||
  modified("node_modules/.package-lock.json") < modified("package-lock.json")
) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}

const sources = readdirSync("src", { recursive: true }).map((file) => join("src", file));
// The seal is the last file that a build writes. If the command is newer, the compiler has run without the rest.
const inputs = [
  "tsconfig.json",
  "package-lock.json",
  "scripts/bundle.js",
  "scripts/pages.js",
  "scripts/licences.js",
  "dist/cli/main.js",
  "src",
  ...sources,
];
const built = modified("dist/bundle.seal");
if (process.argv.includes("--rebuild") || inputs.some((file) => modified(file) > built)) run("node scripts/build.js");
