// Rearranges a table until it fits its width. Every figure stays; only the intervals may be summed up.

import { latexWidth } from "../text/latex-width.js";
import { notesOf, type Cell, type Table } from "./table.js";

export const SMALL = { size: 8, gap: 3 };
const USUAL = { size: 10, gap: 6 };
const BOLDER = 1.16;

export interface Box {
  readonly lines: readonly string[];
  readonly isBest?: boolean;
}

export interface Row {
  /** A group's row is one box across the table. */
  readonly kind: "header" | "group" | "body";
  readonly boxes: readonly Box[];
}

export interface Fitted {
  /** Each begins with a header, and has some of the columns. */
  readonly blocks: readonly (readonly Row[])[];
  readonly labelColumns: number;
  readonly isSmall: boolean;
  /** Of each block. */
  readonly widths: readonly number[];
  readonly notes: readonly string[];
}

const textOf = (cell: Cell): string => (typeof cell === "string" ? cell : cell.text);
const BRIEF_NOTE = "The column ± has the widest interval of its row.";
const MARGIN = / ± ([\d.]+(?:×10\^-?\d+)?)/;
/** A line may end after a space that is not beside an =, and after the hyphen, _ or / that ends a word. */
const WORD_END = /(?<=[^=] (?!=)|[a-z][-_/])/;
/** What no line break may part: a number with its power of ten, or else one character. */
const UNBROKEN = /[\d.]+×10\^-?\d+|./gsu;
/** More characters than this are no word, and are broken if the table fits in no other way. */
const LONGEST_WORD = 30;

interface Step {
  /** Of figures, in each block. */
  readonly columns: number;
  readonly isGrouped: boolean;
  readonly isBrief: boolean;
  readonly longestWord: number;
}

/** The first that fits of: as it is; small; with its first column as headings; with one interval a row; in blocks. */
export function fitTable(table: Table, room: number): Fitted {
  const count = table.header.length - table.labelColumns;
  const rows = [table.header, ...table.rows].map((cells, index): Row => ({
    kind: index > 0 ? "body" : "header",
    boxes: cells.map((cell) => boxOf(cell)),
  }));
  const plain = {
    blocks: [rows],
    labelColumns: table.labelColumns,
    isSmall: false,
    widths: [widthOf(rows, USUAL)],
    notes: notesOf(table),
  };
  if (plain.widths[0] <= room) return plain;

  // Without a note, nothing would say what a column of margins is.
  const hasMargins =
    plain.notes.length > 0 &&
    table.rows.some((row) => row.slice(table.labelColumns).some((cell) => MARGIN.test(textOf(cell))));
  const groups = new Set(table.rows.map(([first]) => textOf(first))).size;
  const canGroup = table.labelColumns > 1 && (groups === 1 || 2 * groups <= table.rows.length);
  const shapes = [
    { columns: count, isGrouped: false, isBrief: false },
    { columns: count, isGrouped: canGroup, isBrief: false },
    ...Array.from({ length: count }, (_, more) => Math.ceil(count / (more + 1)))
      .filter((columns, index, all) => columns !== all[index - 1])
      .flatMap((columns) =>
        [false, true].map((isBrief) => ({ columns, isGrouped: canGroup, isBrief: isBrief && hasMargins })),
      ),
  ];
  const steps = [Infinity, LONGEST_WORD].flatMap((longestWord) => shapes.map((shape) => ({ ...shape, longestWord })));
  let fitted: Fitted = plain;
  for (const step of steps) {
    fitted = arrange(table, room, step);
    if (fitted.widths.every((width) => width <= room)) break;
  }
  return fitted;
}

function arrange(table: Table, room: number, { columns, isGrouped, isBrief, longestWord }: Step): Fitted {
  const { header, labelColumns } = table;
  const skipped = Number(isGrouped);
  const labelRoom = (0.45 * room) / Math.max(1, labelColumns - skipped - 1);
  const labels = (cells: readonly Cell[]): Box[] =>
    cells.slice(skipped, labelColumns).map((cell) => ({ lines: wrap(textOf(cell), longestWord, labelRoom) }));
  const figure = (cell: Cell): Box => boxOf(cell, (text) => text.replace(MARGIN, isBrief ? "" : "±$1"));
  const blocks: Row[][] = [];
  for (let first = labelColumns; first < header.length; first += columns) {
    const part = (cells: readonly Cell[]): Cell[] => cells.slice(first, first + columns);
    const titles = part(header).map((title, index) => {
      const widest = table.rows.reduce(
        (most, row) => Math.max(most, boxWidth(figure(row[first + index]), SMALL.size)),
        30,
      );
      return { lines: wrap(textOf(title), longestWord, widest, Math.max(widest, room / 5)) };
    });
    const rows: Row[] = [{ kind: "header", boxes: [...labels(header), ...titles, ...(isBrief ? [boxOf("±")] : [])] }];
    blocks.push(rows);
    table.rows.forEach((row, index) => {
      if (isGrouped && row[0] !== table.rows[index - 1]?.[0]) {
        const title = /^(workload|policy)$/.test(header[0]) ? textOf(row[0]) : `${header[0]} = ${textOf(row[0])}`;
        rows.push({ kind: "group", boxes: [{ lines: wrap(title, longestWord, 0.9 * room) }] });
      }
      const margins = part(row).map((cell) => MARGIN.exec(textOf(cell))?.[1] ?? "");
      const widest = margins.reduce((a, b) => (a === "" || sizeOf(b) > sizeOf(a) ? b : a));
      rows.push({
        kind: "body",
        boxes: [...labels(row), ...part(row).map(figure), ...(isBrief ? [boxOf(widest)] : [])],
      });
    });
  }
  const notes = [...notesOf(table), ...(isBrief ? [BRIEF_NOTE] : [])];
  return {
    blocks,
    labelColumns: labelColumns - skipped,
    isSmall: true,
    widths: blocks.map((rows) => widthOf(rows, SMALL)),
    notes,
  };
}

function sizeOf(margin: string): number {
  return Number(margin.replace("×10^", "e"));
}

function boxOf(cell: Cell, change = (text: string): string => text): Box {
  return { lines: [change(textOf(cell))], isBest: typeof cell !== "string" && cell.isBest };
}

function boxWidth({ lines, isBest }: Box, size: number): number {
  return Math.max(...lines.map((line) => latexWidth(line, size))) * (isBest ? BOLDER : 1);
}

function widthOf(rows: readonly Row[], { size, gap }: typeof SMALL): number {
  const widths: number[] = [];
  let across = 0;
  for (const { kind, boxes } of rows) {
    if (kind === "group") across = Math.max(across, boxWidth(boxes[0], size));
    else boxes.forEach((box, column) => (widths[column] = Math.max(widths[column] ?? 0, boxWidth(box, size))));
  }
  return Math.max(
    across,
    widths.reduce((sum, width) => sum + width + 2 * gap, size === SMALL.size ? -2 * gap : 0),
  );
}

/** Breaks between words to stay within `room`. What is longer than `longestWord` is broken to stay within `most`. */
function wrap(text: string, longestWord: number, room: number, most = room): string[] {
  const lines = [""];
  const fits = (line: string, limit: number): boolean => latexWidth(line.trimEnd(), SMALL.size) <= limit;
  for (const word of text.split(WORD_END)) {
    const staysWhole = word.length <= longestWord || fits(word, most);
    for (const piece of staysWhole ? [word] : (word.match(UNBROKEN) ?? [])) {
      const last = lines.length - 1;
      if (lines[last] === "" || fits(lines[last] + piece, piece === word ? room : most)) lines[last] += piece;
      else lines.push(piece);
    }
  }
  return lines.map((line) => line.trimEnd());
}
