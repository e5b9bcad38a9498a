// Runs uvu, and fails unless it reached its summary: a test that exits or never settles must not pass for success.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const uvu = fileURLToPath(new URL("../node_modules/uvu/bin.js", import.meta.url));
const [only = "", folder = "test"] = process.argv.slice(2);
const child = spawn(process.execPath, [uvu, folder, `${only}.*\\.test\\.js$`, "--no-color"], {
  stdio: ["ignore", "pipe", "inherit"],
});
let output = "";
child.stdout.setEncoding("utf8").on("data", (text) => {
  output += text;
  process.stdout.write(text);
});
const [status] = await once(child, "close");

const summary = /Total: +(\d+)\s+Passed: +(\d+)\s+Skipped: +(\d+)/.exec(output);
const [total, passed, skipped] = summary?.slice(1).map(Number) ?? [];
console.log(summary ? `${passed} passed, ${total - passed} failed, ${skipped} skipped` : "The test run ended early.");
process.exitCode = status === 0 && passed > 0 && passed === total ? 0 : 1;
