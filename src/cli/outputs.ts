// An output that the user names may replace anything but an input of the command or a file of a study.
import { statSync } from "node:fs";
import { extname } from "node:path";
import { InputError, quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { writeAtomically, type Content } from "../system/atomic.js";
import { identityOf, onFile, watchReads } from "../system/files.js";
import { belongsToStudy } from "../store/layout.js";

const inputs = new Set<string | undefined>();
watchReads((path) => inputs.add(identityOf(path)));

/** Call it once the inputs are read, and before any long work. */
export function checkOutput(path: string): void {
  const identity = identityOf(path);
  if (identity && inputs.has(identity)) {
    throw new InputError(`${path}: this is an input of the command; choose another name`);
  }
  if (belongsToStudy(path)) throw new InputError(`${path}: this is a file of a study; choose another name`);
}

export function writeOutput(path: string, content: Content): void {
  checkOutput(path);
  writeAtomically(path, content);
}

/** The format that a file's extension names. A pipe or a device has no extension, and gets the first. */
export function formatOfOutput<T extends string>(path: string, flag: string, extensions: readonly T[]): T {
  const extension = extname(path).slice(1).toLowerCase();
  const stats = onFile(path, () => statSync(path, { throwIfNoEntry: false }));
  if (extension === "" && (path.startsWith("/dev/") || stats?.isFIFO())) return extensions[0];
  const known = extensions.find((candidate) => candidate === extension);
  return known ?? fail(flag, `${quote(path)} must end in ${extensions.map((ending) => `.${ending}`).join(", ")}`);
}
