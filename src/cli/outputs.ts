// Writes the files that the user names, with every file that the command has read counting as an input.
import { checkDestination } from "../report/outputs/destination.js";
import { writeAtomically, type Content } from "../system/atomic.js";
import { identityOf, watchReads } from "../system/files.js";

const inputs = new Set<string | undefined>();
watchReads((path) => inputs.add(identityOf(path)));

/** Call it once the inputs are read, and before any long work. */
export function checkOutput(path: string): void {
  checkDestination(path, inputs);
}

export function writeOutput(path: string, content: Content): void {
  checkOutput(path);
  writeAtomically(path, content);
}
