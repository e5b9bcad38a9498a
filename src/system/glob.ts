import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, resolve, sep } from "node:path";
import type * as Tinyglobby from "tinyglobby";

/**
 * The files that a path, a folder or a glob names. They are sorted by code point, so that neither the file system nor
 * the locale orders them.
 */
export function matchFiles(given: string, baseDir: string): string[] {
  const stats = statSync(resolve(baseDir, given), { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) return [given];
  const { globSync, escapePath } = createRequire(import.meta.url)("tinyglobby") as typeof Tinyglobby;
  // To a glob a backslash is an escape, and to Windows a separator.
  const pattern = given.replaceAll(sep, "/");
  const options = {
    cwd: resolve(baseDir),
    caseSensitiveMatch: false,
    expandDirectories: false,
    absolute: isAbsolute(given),
  };
  return globSync(stats ? `${escapePath(pattern.replace(/\/$/, ""))}/**` : pattern, options).sort();
}
