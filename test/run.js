// Runs each test file in a process of its own, as many at once as there are cores.
// A file fails unless it reaches uvu's summary: a test that exits or never settles must not pass for success.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";

/** These take longest. They go first, so that no core idles at the end. */
const LONG = /^(docs|features|store\/|study\/|policies\/|model\/task-limits|report\/)/;

/** Node reads this file of certificates at each start, and the tests start it a thousand times without going online. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NO_COLOR: "1" };

const [only = "", folder = "test"] = process.argv.slice(2);
const files = readdirSync(folder, { recursive: true })
  .map((file) => file.replaceAll(sep, "/"))
  .filter((file) => file.endsWith(".test.js") && new RegExp(only, "i").test(file))
  .sort((a, b) => Number(LONG.test(b)) - Number(LONG.test(a)) || a.localeCompare(b));

async function runFile(file) {
  const began = performance.now();
  const child = spawn(process.execPath, [join(folder, file)], { env, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const [status] = await once(child, "close");

  const summary = /Total: +(\d+)\s+Passed: +(\d+)\s+Skipped: +(\d+)/.exec(output);
  const [total, passed, skipped] = summary?.slice(1).map(Number) ?? [0, 0, 0];
  const isFine = summary !== null && status === 0 && passed === total;
  const seconds = Math.round((performance.now() - began) / 1000);
  console.log(
    `${isFine ? "ok    " : "FAILED"} ${file}: ${summary ? `${passed} of ${total}` : "it ended early"}, ${seconds} s`,
  );
  for (const line of output.split("\n")) if (!isFine || line.startsWith("skipped")) console.log(`  ${line}`);
  return { passed, skipped, failed: isFine ? 0 : Math.max(1, total - passed) };
}

const counts = { passed: 0, failed: 0, skipped: 0 };
async function takeFiles() {
  for (let file = files.shift(); file !== undefined; file = files.shift()) {
    const own = await runFile(file);
    for (const key in counts) counts[key] += own[key];
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, takeFiles));

console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed === 0 && counts.passed > 0 ? 0 : 1;
