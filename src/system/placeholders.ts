// Paths with named gaps, such as jobs_{name}.csv.
import { sep } from "node:path";
import { matchFiles } from "./glob.js";

const PLACEHOLDER = /\{(\w+)\}/g;

/** What each placeholder stands for. */
export type Filling = ReadonlyMap<string, string>;

export function placeholdersOf(pattern: string): string[] {
  return [...new Set(Array.from(pattern.matchAll(PLACEHOLDER), ([, name]) => name))];
}

/** A placeholder that `filling` lacks stays as it is. */
export function fill(pattern: string, filling: Filling): string {
  return pattern.replace(PLACEHOLDER, (whole, name: string) => filling.get(name) ?? whole);
}

export interface Match {
  readonly path: string;
  /** With the placeholders as short as they can be, and as long. The two differ where `{a}_{b}` meets `x_y_z`. */
  readonly fillings: readonly [Filling, Filling];
}

/** The files of a glob in which a placeholder stands for a part of one folder's or file's name. */
export function matchPlaceholders(given: string, baseDir: string): Match[] {
  const pattern = given.replaceAll(sep, "/");
  const names = placeholdersOf(pattern);
  const paths = matchFiles(pattern.replace(/(\{\w+\})+/g, "*"), baseDir);
  // A broken glob, such as [z-a], matches nothing and is no regular expression either.
  if (paths.length === 0) return [];
  const shapes = [shapeOf(pattern, "[^/]+?"), shapeOf(pattern, "[^/]+")];
  return paths.flatMap((path): Match[] => {
    const [short, long] = shapes.map((shape) => shape.exec(path));
    if (!short || !long) return [];
    const fillingOf = (found: string[]): Filling => new Map(names.map((name, index) => [name, found[index + 1]]));
    return [{ path, fillings: [fillingOf(short), fillingOf(long)] }];
  });
}

const TOKEN = /\{\w+\}|\{[^{}]*,[^{}]*\}|\[[^\]/]+\]|\*\*\/|[^]/g;
const WILDCARDS: Record<string, string> = { "**/": "(?:.*/)?", "*": "[^/]*", "?": "[^/]" };

/** It has a group for each placeholder. The fixed folders are left out, since a glob may spell them otherwise. */
function shapeOf(pattern: string, gap: string): RegExp {
  const names: string[] = [];
  function translate(token: string): string {
    if (token.length === 1 || token === "**/") return WILDCARDS[token] ?? token.replace(/\W/, "\\$&");
    if (token.startsWith("[")) return token.replace("[!", "[^");
    const inside = token.slice(1, -1);
    if (inside.includes(",")) return `(?:${inside.split(",").map(translateAll).join("|")})`;
    if (names.includes(inside)) return `(?:\\${names.indexOf(inside) + 1})`;
    names.push(inside);
    return `(${gap})`;
  }
  const translateAll = (text: string): string => text.replace(TOKEN, translate);
  return new RegExp(`(?:^|/)${translateAll(pattern.replace(/^[^*?[{]*\//, ""))}$`, "i");
}
