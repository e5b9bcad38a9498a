// What the headings of a table mean.
import { asProcessors, fail } from "../../base/fields.js";
import { looksNumeric } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";
import { isTimeName, plainName } from "../time-rule.js";

const NAMED = "(s|id|ids|name|names|no|nr|number|code)?";
const ID = new RegExp(
  `^(task|job|activity|activities|node|step|benchmark|bench|app|application|program|kernel|rule|process|operation|vertex)${NAMED}$`,
);
const WEAK_ID = /^(name|label|kind|type|category|algorithm|workload|test|case)$/;
const BEFORE = new RegExp(
  `^(immediate)?(pred(ecessor)?|parent|depend(son|encies|ency|s)?|dep|prereq(uisite)?|require[sd]?|needs?|precededby|preceding(activity|activities|task)?|upstream|waitsfor|blockedby)${NAMED}\\d*$`,
);
const AFTER = new RegExp(
  `^(immediate)?(succ(essor)?|child(ren)?|dependent|downstream|next|followedby|blocks|precedes)${NAMED}\\d*$`,
);
const END = "(id|node|task|job|name)?";
const FROM = new RegExp(`^((from|source|src|tail)${END}|id0|u)$`);
const TO = new RegExp(`^((to|target|dst|dest(ination)?|head|sink)${END}|id1|v)$`);
const SIZE =
  /^(n|nb|no|num|number)?(of)?(omp|mpi)?(threads?|cores?|proc(essor|esse)?s|processor|cpus?|ranks|workers|np|nt)(count)?$/;
const SIZED = /^(?:p|t|m|l|n|time|proc)[ _(=-]?(\d+)\)?$/i;
/** Such as "2 cores". */
const LOOSELY_SIZED = /^[a-z _(=-]*(\d+)[a-z _()[\]-]*$/i;

const columnsLike = (cells: readonly string[], pattern: RegExp): number[] =>
  [...cells.keys()].filter((column) => pattern.test(plainName(cells[column])));

/** Whether a heading or a key lists the tasks before its own, or those after it. */
export function sideOf(name: string): "before" | "after" | undefined {
  const plain = plainName(name);
  return BEFORE.test(plain) ? "before" : AFTER.test(plain) ? "after" : undefined;
}

export interface Headings {
  readonly id?: number;
  readonly kind?: number;
  /** The number of processors, in a long table. */
  readonly size?: number;
  readonly before: number[];
  readonly after: number[];
  /** The two ends of an edge, where a row is one. */
  readonly ends?: readonly [from: number, to: number];
  /** The columns of times on one size each, by rising size. */
  readonly sized: { readonly column: number; readonly size: number }[];
}

/** Undefined if the row is no header. */
export function readHeadings({ line, cells }: CsvRow, timeAttribute?: string): Headings | undefined {
  const first = (...patterns: RegExp[]): number | undefined =>
    patterns.flatMap((pattern) => columnsLike(cells, pattern))[0];
  const id = first(/^id$/, ID, WEAK_ID);
  const [before, after] = [columnsLike(cells, BEFORE), columnsLike(cells, AFTER)];
  const isPair = id === undefined || (before.length === 0 && after.length === 0);
  const [from, to] = [
    first(FROM, /^before$/) ?? (isPair ? before[0] : undefined),
    first(TO, /^after$/) ?? (isPair ? after[0] : undefined),
  ];
  if (from !== undefined && to !== undefined) return { before: [], after: [], ends: [from, to], sized: [] };
  if (cells.length < 2) return undefined;

  const isTime = (cell: string): boolean => isTimeName(cell) || cell.toLowerCase() === timeAttribute?.toLowerCase();
  const hasTime = cells.some((cell, column) => column !== id && isTime(cell) && !/\d/.test(cell));
  const size = first(SIZE, ...(hasTime ? [/^[plm]$/] : []));
  const links = [...before, ...after, ...(id !== undefined && hasTime ? columnsLike(cells, /^after$/) : [])];
  const sized = sizedColumns(cells, id, links, hasTime, line);
  const isWords = !cells.some(looksNumeric);
  if (sized.length === 0 && !(isWords && (id !== undefined || hasTime || links.length > 0))) return undefined;
  const kind = columnsLike(cells, /^(task)?(kind|type|category)$/).find((column) => column !== id);
  return {
    id,
    kind,
    size: sized.length > 0 ? undefined : size,
    before: links.filter((column) => !after.includes(column)),
    after,
    sized,
  };
}

function sizedColumns(
  cells: readonly string[],
  id: number | undefined,
  links: number[],
  hasTime: boolean,
  line: number,
): Headings["sized"] {
  const matching = (pattern: RegExp): Headings["sized"] =>
    cells.flatMap((cell, column) => {
      const size = links.includes(column) ? undefined : pattern.exec(cell)?.[1];
      return size === undefined ? [] : [{ column, size: Number(size) }];
    });
  // A spreadsheet may have given the sizes the decimals of the times under them.
  const bare = matching(id === undefined ? /^(\d+)$/ : /^(\d+(\.\d+)?(e\+?\d+)?)$/i).filter(({ size }) =>
    Number.isInteger(size),
  );
  let sized = matching(SIZED);
  if (cells.some(looksNumeric)) {
    // A task's own row has numbers too, so these must rise, under a word that is no task's name.
    const isLabelled =
      id !== undefined || cells[0] === "" || (bare.length > 1 && /^\D{4,}$/.test(cells[0]) && bare[0].size === 1);
    const isRising = bare.every(({ size }, i) => i === 0 || size > bare[i - 1].size);
    sized = isLabelled && isRising && bare.length === cells.filter(looksNumeric).length ? bare : [];
  } else {
    if (sized.length === 0 && !hasTime) sized = matching(LOOSELY_SIZED);
    // A title, too, may hold a number.
    if (id === undefined && sized.length === 1 && (sized[0].size > 1 || !SIZED.test(cells[sized[0].column]))) return [];
    // With nothing but such names it is an edge between two tasks.
    if (sized.length === cells.length) return [];
  }
  sized.sort((a, b) => a.size - b.size);
  if (sized.some(({ size }, i) => size === sized[i + 1]?.size)) {
    fail(`line ${line}`, "two columns are for the same number of processors");
  }
  if (sized[0]?.size === 0) {
    if (sized.some(({ size }, i) => size !== i)) {
      fail(`line ${line}`, "columns that begin at 0 must count up by one; otherwise name the sizes, as in p1,p2,p4");
    }
    return sized.map(({ column, size }) => ({ column, size: size + 1 }));
  }
  for (const { size } of sized) asProcessors(size, `line ${line}`);
  return sized;
}
