// Replaces a study's results all together or not at all. The new manifest.json is the moment at which it has happened.
import { copyFileSync, existsSync, linkSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Warn } from "../base/errors.js";
import { AtomicFile, replaceFile } from "../system/atomic.js";
import { hashFile, onFile } from "../system/files.js";
import type { Hashes } from "../scenario/user-files.js";
import { foreignResults, setAside } from "./folder.js";
import { destination, earlierPath, MANIFEST, NEXT_MANIFEST, RESULTS, RUNS } from "./layout.js";
import { currentManifest, writeManifest } from "./manifest.js";
import { removeReport } from "./report-files.js";
import { isSwappedIn, stageOf } from "./state.js";

export function swapResults(dir: string, files: readonly AtomicFile[], failed: number, warn: Warn): void {
  undoSwap(dir);
  const results: Hashes = {};
  for (const file of files) {
    file.flush();
    results[basename(file.path)] = file.hash.digest();
  }
  const changed = files.filter(({ path }) => !existsSync(path) || hashFile(path) !== results[basename(path)]);
  const names = changed.map(({ path }) => basename(path));
  const manifest = { ...currentManifest(dir), results, failed };
  const foreign = foreignResults(dir).filter((name) => names.includes(name));
  for (const name of RESULTS) keepEarlier(dir, name);
  // The new hashes are on disk before any file moves, so after a kill both old and new are known as ours.
  writeManifest(join(dir, NEXT_MANIFEST), manifest);
  try {
    setAside(dir, foreign, warn);
    if (names.includes(RUNS)) removeReport(dir);
    for (const file of changed) file.commit();
    writeManifest(join(dir, MANIFEST), manifest);
  } catch (error) {
    undoSwap(dir);
    throw error;
  }
}

/** Also a file that stays as it is. Its old manifest may have no hash of it, and then it would pass for a new one. */
function keepEarlier(dir: string, name: string): void {
  const [path, copy] = [join(dir, name), earlierPath(dir, name)];
  onFile(copy, () => {
    if (existsSync(copy)) rmSync(copy);
    if (!existsSync(path)) return;
    mkdirSync(dirname(copy), { recursive: true });
    try {
      linkSync(realpathSync(path), copy);
    } catch {
      // Not every file system has links.
      copyFileSync(path, copy);
    }
  });
}

/** Puts the earlier results back after a swap that did not end. The journal still holds every new row. */
export function undoSwap(dir: string): void {
  if (stageOf(dir) !== "swapping") return;
  for (const name of RESULTS) {
    const [path, copy] = [join(dir, name), earlierPath(dir, name)];
    if (existsSync(path) && !isSwappedIn(dir, name)) continue;
    onFile(path, () => (existsSync(copy) ? replaceFile(copy, destination(path)) : rmSync(path, { force: true })));
  }
  writeManifest(join(dir, NEXT_MANIFEST), { ...currentManifest(dir), results: undefined, failed: undefined });
}
