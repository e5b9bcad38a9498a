// Which files a workload stands for.
import { resolve, sep } from "node:path";
import { listed, quote, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { isFile } from "../system/files.js";
import { matchFiles } from "../system/glob.js";
import { fill, matchPlaceholders, placeholdersOf, type Filling, type Match } from "../system/placeholders.js";
import type { FileWorkload } from "./workload-spec.js";

/** A workload for each file that matches, or for each pair of files. */
export function expandFiles(spec: FileWorkload, baseDir: string, place: string, warn: Warn): FileWorkload[] {
  // Braces may be a part of a real name, so what matches as it stands goes first.
  const files = matchFiles(spec.file, baseDir);
  const names = files.length > 0 ? [] : placeholdersOf(spec.file);
  const pattern = edgesPattern(spec, baseDir);
  const unknown = placeholdersOf(pattern ?? "").find((name) => !names.includes(name));
  if (unknown !== undefined) {
    fail(`${place}.edges`, `{${unknown}} must be in "file" too, as in "jobs_{${unknown}}.csv"`);
  }
  if (spec.edges !== undefined && /[*?]/.test(spec.edges) && !isFile(resolve(baseDir, spec.edges))) {
    const example = '"file": "jobs_{name}.csv", "edges": "edges_{name}.csv"';
    fail(`${place}.edges`, `a wildcard does not say which files belong together; use a placeholder, as in ${example}`);
  }
  if (files.length > 0) return files.map((file) => ({ ...spec, file }));
  const matches = names.length > 0 ? matchPlaceholders(spec.file, baseDir) : [];
  if (matches.length === 0) {
    const isPattern = /[*?[{]/.test(spec.file);
    fail(
      `${place}.file`,
      isPattern ? `no file matches ${quote(spec.file)}` : `no such file: ${resolve(baseDir, spec.file)}`,
    );
  }
  if (pattern === undefined) return matches.map(({ path, fillings }) => filled(spec, path, fillings[0]));
  const pairs = pairUp(matches, pattern, baseDir, place).map(({ path, filling }) => filled(spec, path, filling));
  const paired = new Set(pairs.flatMap(({ file, edges }) => [resolve(baseDir, file), resolve(baseDir, edges!)]));
  const strays = matchPlaceholders(pattern, baseDir).filter(({ path }) => !paired.has(resolve(baseDir, path)));
  if (strays.length > 0) {
    warn(`${place}.edges: left out ${listed(strays.map(({ path }) => path))}, with no partner in ${quote(spec.file)}`);
  }
  return pairs;
}

/** Undefined if all files share one file of edges, or have none. */
function edgesPattern({ edges }: FileWorkload, baseDir: string): string | undefined {
  return edges !== undefined && placeholdersOf(edges).length > 0 && !isFile(resolve(baseDir, edges))
    ? edges
    : undefined;
}

/** Finds for each file the filling under which its edges exist. */
function pairUp(
  matches: readonly Match[],
  pattern: string,
  baseDir: string,
  place: string,
): { path: string; filling: Filling }[] {
  const edgesOf = (filling: Filling): string => resolve(baseDir, fill(pattern, filling));
  // Beside {name}_edges.csv, the pattern {name}.csv matches the edges too.
  const allEdges = new Set(matches.flatMap(({ fillings }) => fillings.map(edgesOf)));
  const jobs = matches.filter(({ path }) => !allEdges.has(resolve(baseDir, path)));
  if (jobs.length === 0) fail(`${place}.edges`, 'it names the same files as "file"');
  return jobs.map(({ path, fillings }) => {
    const found = fillings.filter((filling) => isFile(edgesOf(filling)));
    if (found.length === 0) fail(`${place}.edges`, `${path} has no partner; no such file: ${edgesOf(fillings[0])}`);
    const partners = [...new Set(found.map((filling) => fill(pattern, filling)))];
    if (partners.length > 1) fail(`${place}.edges`, `the partner of ${path} could be any of ${listed(partners)}`);
    return { path, filling: found[0] };
  });
}

/** In `scaling`, the placeholders that `file` lacks keep their own meaning, as {rule} does. */
function filled(spec: FileWorkload, file: string, filling: Filling): FileWorkload {
  const { name, edges, scaling } = spec;
  return {
    ...spec,
    name: name === undefined ? nameInFolders(spec.file, file) : fill(name, filling),
    file,
    edges: edges && fill(edges, filling),
    scaling: typeof scaling === "string" ? fill(scaling, filling) : scaling?.map((each) => fill(each, filling)),
  };
}

/** The files of {name}/jobs.csv all have one name, so their folders are kept. Undefined if no folder has a placeholder. */
function nameInFolders(pattern: string, file: string): string | undefined {
  const parts = pattern.replaceAll(sep, "/").split("/");
  const depth = parts.length - parts.findIndex((part) => placeholdersOf(part).length > 0);
  return depth > 1 ? file.split("/").slice(-depth).join("/") : undefined;
}
