// A process that runs one test file after another, so that they share the loaded and optimised code.
// test/run.js sends it each path, and reads its output up to the line that it has sent along.
import { pathToFileURL } from "node:url";

// Told so, uvu queues a file's tests and waits to be started.
globalThis.UVU_DEFER = true;
const { exec, test } = await import("uvu");

// Ending in order removes the scratch folders.
process.on("SIGTERM", () => process.exit(1));

process.on("message", async ({ path, lastLine }) => {
  // If a test never settles, the process must end for want of work, and not wait for the next file.
  process.channel.unref();
  globalThis.UVU_QUEUE = [[null]];
  await import(pathToFileURL(path));
  // All files share `test`, so whatever this one has left in it runs now, and not with the next.
  test.run();
  // uvu overwrites the exit code, which something that an earlier file left behind may have set.
  let codeBefore;
  test.after(() => (codeBefore = process.exitCode));
  test.run();
  await exec();
  if (codeBefore) throw new Error(`a test set the exit code to ${codeBefore}`);
  console.log(lastLine);
  process.channel?.ref();
});
