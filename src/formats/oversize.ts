// Refuses a file of too many tasks before any of them is built. It only looks closely at a file that could be one.
import { countText, InputError, plural } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import type { Syntax } from "./detect.js";
import { hasRole } from "./fields/names.js";
import { detectSeparator } from "./text/csv-rows.js";

const MOST = LIMITS.tasks;

/** What marks a task in each syntax, with its id where one can be named again. */
const MARKS: Partial<Record<Syntax, RegExp>> = {
  dot: /(?:^|[;{]|->)[ \t]*"?([\w.-]+)/gm,
  mermaid: /(?:^|-->)[ \t]*(\w+)/gm,
  gml: /\bnode\s*\[/gi,
  graphml: /<node\s/gi,
  gxl: /<node\s/gi,
  dax: /<job\s/gi,
  tgff: /^\s*TASK\s/gim,
  daggen: /\bCOMPUTATION\b/gi,
  stg: /^[ \t]*\d+[ \t]+\S+[ \t]+\d/gm,
  swf: /^[ \t]*\d/gm,
  document: /"(?:id|name)"\s*:\s*("[^"]*"|\d+)/g,
};

export function refuseOversize(text: string, syntax: Syntax): void {
  if (text.length < 4 * MOST) return;
  const mark = syntax === "csv" || syntax === "edges" ? idCells(text) : MARKS[syntax];
  if (!mark) return;
  let count = 0;
  for (mark.lastIndex = 0; count <= MOST + 100 && mark.test(text);) count++;
  if (count <= MOST) return;
  // Hashes stand for the ids. Two that collide only make the count lower.
  const seen = new Int32Array(1 << 24);
  count = 0;
  mark.lastIndex = 0;
  for (let found = mark.exec(text); found; found = mark.exec(text)) {
    const id = found[1];
    let [slot, check] = [0x811c9dc5, 0];
    for (let at = 0; at < id?.length; at++) {
      slot = Math.imul(slot ^ id.charCodeAt(at), 0x01000193);
      check = Math.imul(check + id.charCodeAt(at), 0x2c1b3c6d) | 1;
    }
    for (slot >>>= 8; seen[slot] !== 0 && seen[slot] !== check;) slot = (slot + 1) & 0xffffff;
    if (id !== undefined && seen[slot] === check) continue;
    seen[slot] = check;
    // A header and a few keywords are counted too.
    if (++count > MOST + Number(syntax === "csv" || syntax === "dot") && (syntax !== "dot" || count > MOST + 10)) {
      throw new InputError(`more than ${plural(MOST, "task")} is past the limit of ${countText(MOST)}`);
    }
  }
}

/** The cell of each row that the header calls an id, or else the first. */
function idCells(text: string): RegExp {
  const separator = detectSeparator(text) ?? ",";
  const header = text.slice(0, text.indexOf("\n")).split(separator);
  const column = Math.max(
    0,
    header.findIndex((name) => hasRole("id", name)),
  );
  return new RegExp(`^(?:[^${separator}\\n]*[${separator}]){${column}}([^${separator}\\n]+)`, "gm");
}
