// Runs the test files in as many processes as there are cores. Each takes the next file when it is free.
// A file fails unless it reaches uvu's summary: a test that exits or never settles must not pass for success.
import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve, sep } from "node:path";

/** These take longest. They go first, so that no core idles at the end. */
const LONG = /^(docs|features|advice\/|core\/browser|store\/|study\/|policies\/|model\/task-limits|report\/)/;
/** A lane prints this after each file. No test can print it by accident, as it could a summary. */
const LAST_LINE = randomUUID();
const SUMMARY = new RegExp(
  String.raw`Total: +(\d+)\s+Passed: +(\d+)\s+Skipped: +(\d+)\s+Duration: .*\s+${LAST_LINE}\n`,
);

/** Node reads this file of certificates at each start, and the tests start it a thousand times without going online. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NO_COLOR: "1" };

const [only = "", folder = "test"] = process.argv.slice(2);
const files = readdirSync(folder, { recursive: true })
  .map((file) => file.replaceAll(sep, "/"))
  .filter((file) => file.endsWith(".test.js") && new RegExp(only, "i").test(file))
  .sort((a, b) => Number(LONG.test(b)) - Number(LONG.test(a)) || a.localeCompare(b));
const counts = { passed: 0, failed: 0, skipped: 0 };

/** A process of support/lane.js. */
class Lane {
  child = fork(new URL("support/lane.js", import.meta.url), { env, stdio: ["ignore", "pipe", "pipe", "ipc"] });
  ended = Promise.all([once(this.child, "exit"), once(this.child.stdout, "end"), once(this.child.stderr, "end")]);
  output = "";
  onOutput = () => {};

  constructor() {
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        this.output += text;
        this.onOutput();
      });
    }
  }

  /** Returns what the file printed, up to its summary or the end of the process. */
  async run(file) {
    const summarised = new Promise((done) => (this.onOutput = () => SUMMARY.test(this.output) && done()));
    // If the process has died, the missing summary says so.
    this.child.send({ path: resolve(folder, file), lastLine: LAST_LINE }, () => {});
    await Promise.race([summarised, this.ended]);
    const { output } = this;
    this.output = "";
    return output;
  }

  /** A test may leave something behind that throws only after its file has passed. */
  async close() {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
    if (this.child.exitCode === 0) return;
    console.log(`FAILED after the last file of a process:\n${this.output}`);
    counts.failed++;
  }
}

/** Returns whether the file passed. */
function report(file, output, seconds) {
  const summary = SUMMARY.exec(output);
  const [total, passed, skipped] = summary?.slice(1).map(Number) ?? [0, 0, 0];
  const isFine = total + skipped > 0 && passed === total;
  console.log(
    `${isFine ? "ok    " : "FAILED"} ${file}: ${summary ? `${passed} of ${total}` : "it ended early"}, ${seconds} s`,
  );
  for (const line of output.split("\n")) if (!isFine || line.startsWith("skipped")) console.log(`  ${line}`);
  counts.passed += passed;
  counts.skipped += skipped;
  counts.failed += isFine ? 0 : Math.max(1, total - passed);
  return isFine;
}

async function takeFiles() {
  let lane;
  for (let file = files.shift(); file !== undefined; file = files.shift()) {
    lane ??= new Lane();
    const began = performance.now();
    const output = await lane.run(file);
    if (report(file, output, Math.round((performance.now() - began) / 1000))) continue;
    // What a failed file leaves behind must not fail the next.
    lane.child.kill();
    lane = undefined;
  }
  await lane?.close();
}

await Promise.all(Array.from({ length: availableParallelism() }, takeFiles));
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed === 0 && counts.passed > 0 ? 0 : 1;
