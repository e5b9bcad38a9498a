// Compiles src/ into a clean dist/, so that a deleted source file leaves nothing behind.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";

rmSync("dist", { recursive: true, force: true });
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const { status } = spawnSync(process.execPath, [compiler, "--noEmitOnError"], { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(1);
chmodSync("dist/cli/main.js", 0o755);
await import("./pages.js");
await import("./bundle.js");
