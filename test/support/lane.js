// A process that runs one test file after another, so that they share the loaded and optimised code.
// test/run.js sends it each path, and reads uvu's summary from its output.
import { pathToFileURL } from "node:url";

// Told so, uvu queues a file's tests and waits to be started.
globalThis.UVU_DEFER = true;
const { exec } = await import("uvu");

// Ending in order removes the scratch folders.
process.on("SIGTERM", () => process.exit(1));

process.on("message", async (path) => {
  // If a test never settles, the process must end for want of work, and not wait for the next file.
  process.channel.unref();
  globalThis.UVU_QUEUE = [[null]];
  await import(pathToFileURL(path));
  await exec();
  process.exitCode = 0;
  process.channel?.ref();
});
