// A short command that copies many files into a folder, each under its own path and with its time of change.
import { shellCommand } from "../../formats/text/shell.js";

/** Past this, a wider pattern is worth the few other files that it may copy. */
const MOST_GLOBS = 6;

/**
 * `groups` holds files whose paths look alike, such as those of one rule.
 * The command replaces no file, so a copy is safe even if the command is pasted twice.
 */
export function copyCommand(groups: readonly (readonly string[])[], into: string): string {
  const apart = new Set(groups.flatMap(globsOf));
  const words = apart.size <= MOST_GLOBS ? apart : globsOf(groups.flat());
  const target = shellCommand([into]);
  return `mkdir -p ${target} && tar cf - ${[...words].join(" ")} | tar xkf - -C ${target}`;
}

function globsOf(files: readonly string[]): string[] {
  const byDepth = new Map<number, string[][]>();
  for (const file of files) {
    const parts = file.split("/");
    if (!byDepth.has(parts.length)) byDepth.set(parts.length, []);
    byDepth.get(parts.length)!.push(parts);
  }
  return Array.from(byDepth.values(), globOf);
}

/** A pattern of the shell that matches all of some paths of equal depth. */
function globOf(paths: readonly (readonly string[])[]): string {
  const parts = paths[0].map((first, depth) => {
    const names = paths.map((path) => path[depth]);
    if (names.every((name) => name === first)) return literal(first);
    const ending = /\.\w+$/.exec(first)?.[0] ?? "";
    return names.every((name) => name.endsWith(ending)) ? `*${ending}` : "*";
  });
  const glob = parts.join("/");
  return glob.startsWith("-") ? `./${glob}` : glob;
}

const literal = (text: string): string => (text === "" ? "" : shellCommand([text]));
