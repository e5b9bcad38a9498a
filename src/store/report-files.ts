// The report and its figures. Each ends with a hash of itself, which shows that we wrote it and nobody has changed it.
import { lstatSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import type { Warn } from "../base/errors.js";
import { writeAtomically } from "../system/atomic.js";
import { onFile, TextHash } from "../system/files.js";
import { namesIn } from "./layout.js";

export const [REPORT, FIGURES] = ["report.html", "figures"];

const SEAL = /<!-- allot ([0-9a-f]{16}) -->\s*$/;

const hashOf = (text: string): string => new TextHash().add(text).digest().slice(0, 16);

function isSealed(path: string): boolean {
  if (!lstatSync(path).isFile()) return false;
  const text = readFileSync(path, "utf8");
  const seal = SEAL.exec(text.slice(-60));
  return seal !== null && seal[1] === hashOf(`${basename(path)}\n${text.slice(0, -seal[0].length)}`);
}

/** A report of earlier rows would pass for one of the new rows. A copy under another name is the user's. */
export function removeReport(dir: string): void {
  const pages = namesIn(dir).filter((name) => /^report(-\d+)?\.html$/.test(name));
  const figures = namesIn(join(dir, FIGURES)).filter((name) => name.endsWith(".svg"));
  for (const path of [...pages.map((name) => join(dir, name)), ...figures.map((name) => join(dir, FIGURES, name))]) {
    onFile(path, () => isSealed(path) && rmSync(path));
  }
}

/** Call removeReport first. Whatever then has the name is the user's, and ours goes beside it. Returns the path. */
export function writeReportFile(dir: string, name: string, text: string, warn: Warn): string {
  const wanted = join(dir, name);
  let path = wanted;
  for (let number = 2; onFile(path, () => lstatSync(path, { throwIfNoEntry: false })); number++) {
    path = wanted.replace(/\.\w+$/, `-${number}$&`);
  }
  if (path !== wanted) warn(`${wanted} is not as Allot wrote it, so it stays, and the new one is ${basename(path)}`);
  writeAtomically(path, `${text}<!-- allot ${hashOf(`${basename(path)}\n${text}`)} -->\n`);
  return path;
}
