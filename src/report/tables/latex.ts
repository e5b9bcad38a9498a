import { escapeLatex } from "../text/escape.js";
import { CENTIMETRE } from "../text/length.js";
import { fitTable, SMALL, type Box, type Fitted, type Row } from "./fit.js";
import type { Cell, Table } from "./table.js";

/** The narrowest column of the usual two-column styles. */
const COLUMN = 8 * CENTIMETRE;
/** A page holds about so many lines, with a caption and notes. */
const [SMALL_LINES, USUAL_LINES] = [46, 36];

/** A label such as 5e-7, alone or as in `λ = 5e-7`. */
const WITH_EXPONENT = /(?<=^|= )(\d(?:\.\d+)?)e\+?(-?\d+)(?=$|, )/g;
/** The same among the figures of a cell. */
const FIGURE_WITH_EXPONENT = /(\d)e(-?\d+)/g;
/** What stands for it while the table is fitted. It is no narrower than the power that is set in the end. */
const POWER = /×10\^(-?\d+)/;

function escape(text: string): string {
  // The split leaves the exponents in the odd places.
  const parts = text.split(POWER).map((part, place) => (place % 2 ? `\${\\times}10^{${part}}$` : escapeLatex(part)));
  return parts.join("").replace(/(?<=^| )-(?=\d)/g, () => "$-$");
}

function withPowers(table: Table): Table {
  const spell = (label: string): string => label.replace(WITH_EXPONENT, "$1×10^$2");
  const spellCell = (cell: Cell, column: number): Cell => {
    if (typeof cell !== "string") return { ...cell, text: cell.text.replace(FIGURE_WITH_EXPONENT, "$1×10^$2") };
    return column < table.labelColumns ? spell(cell) : cell;
  };
  const rows = table.rows.map((row) => row.map(spellCell));
  return { ...table, header: table.header.map(spell), rows };
}

/** One tabular that needs only booktabs, or several if it is too wide or too long. */
export function latexTable(table: Table, room = COLUMN): string {
  const fitted = fitTable(withPowers(table), room);
  const most = fitted.isSmall ? SMALL_LINES : USUAL_LINES;
  const parts = fitted.blocks.flatMap((block) => paginate(block, most));
  const isLong = parts.length > 1 && parts.flat().reduce((lines, row) => lines + heightOf(row), 0) > most;
  const advice: string[] = [];
  if (isLong) {
    advice.push(`% Longer than a page: keep its ${parts.length} parts out of one float, or choose fewer rows.`);
  }
  if (fitted.blocks.length > 1) {
    advice.push(`% Too wide for one block: a greater --width, or less in each row, would keep it whole.`);
  }
  const texts = parts.map((rows, index) =>
    tabular(rows, index === parts.length - 1 ? fitted : { ...fitted, notes: [] }, room),
  );
  return ["% Needs \\usepackage{booktabs}.", ...advice, texts.join("\n\\par\\smallskip\n"), ""].join("\n");
}

function tabular(rows: readonly Row[], { labelColumns, isSmall, widths, notes }: Fitted, room: number): string {
  const columns = rows[0].boxes.map((_, column) => (column < labelColumns ? "l" : "r"));
  const across = (format: string, text: string): string =>
    `\\multicolumn{${columns.length}}{@{}${format}@{}}{${text}} \\\\`;
  const lines = rows.flatMap(({ kind, boxes }) => {
    if (kind === "group") return across("l", `\\itshape ${boxText(boxes[0], "l")}`);
    // booktabs' rules would take an opening parenthesis for an argument.
    const line = `${boxes
      .map((box, column) => boxText(box, columns[column]))
      .join(" & ")
      .replace(/^\(/, "{(}")} \\\\`;
    return kind === "header" ? ["\\toprule", line, "\\midrule"] : line;
  });
  const noteWidth = Math.min(room, Math.max(0.92 * widths.at(-1)!, room / 2)).toFixed(0);
  const note = across(`p{${Number(noteWidth) - 1}pt}`, `\\scriptsize\\raggedright ${notes.map(escape).join(" ")}`);
  const format = isSmall ? `@{}${columns.join("")}@{}` : columns.join("");
  const body = [
    `\\begin{tabular}{${format}}`,
    ...lines,
    "\\bottomrule",
    ...(notes.length > 0 ? [note] : []),
    "\\end{tabular}",
  ].join("\n");
  const small = `\\fontsize{${SMALL.size}}{9.5}\\selectfont\\setlength{\\tabcolsep}{${SMALL.gap}pt}`;
  return isSmall ? `\\noindent{${small}%\n${body}}` : `\\noindent\n${body}`;
}

function boxText({ lines, isBest }: Box, side: string): string {
  const text = lines.length > 1 ? `\\shortstack[${side}]{${lines.map(escape).join("\\\\")}}` : escape(lines[0]);
  return isBest ? `\\textbf{${text}}` : text;
}

function heightOf({ kind, boxes }: Row): number {
  return Math.max(...boxes.map(({ lines }) => lines.length)) + Number(kind === "header");
}

/** Each part begins with the header and the group that is in force. */
function paginate(rows: readonly Row[], most: number): Row[][] {
  const pages: Row[][] = [[]];
  const above = [rows[0]];
  let used = 0;
  for (const row of rows) {
    if (row.kind === "group") above[1] = row;
    const isFull = used + heightOf(row) + (row.kind === "body" ? 0 : 2) > most && pages.at(-1)!.at(-1)?.kind === "body";
    const added = isFull ? [...new Set([...above, row])] : [row];
    if (isFull) pages.push([]);
    pages.at(-1)!.push(...added);
    used = added.reduce((sum, each) => sum + heightOf(each), isFull ? 0 : used);
  }
  return pages;
}
