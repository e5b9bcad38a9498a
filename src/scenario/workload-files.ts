// Which files a workload stands for.
import { resolve } from "node:path";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { matchFiles } from "../system/glob.js";
import type { FileWorkload } from "./workload-spec.js";

/** A workload for each file that matches. */
export function expandFiles(spec: FileWorkload, baseDir: string, place: string): FileWorkload[] {
  const files = matchFiles(spec.file, baseDir);
  if (files.length === 0) {
    const isPattern = /[*?[{]/.test(spec.file);
    fail(
      `${place}.file`,
      isPattern ? `no file matches ${quote(spec.file)}` : `no such file: ${resolve(baseDir, spec.file)}`,
    );
  }
  return files.map((file) => ({ ...spec, file }));
}
