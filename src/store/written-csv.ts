// Reads a CSV file whose hash shows that we wrote it. It needs no checks, so it is split several times as fast as by a parser.
import { piecesOf } from "./lines.js";

const QUOTE = '"';

/** Each row's cells, the header first. Lines may end in CR LF, since the hash leaves out carriage returns. */
export function* writtenRows(path: string): Generator<string[], undefined> {
  /** The lines so far of a row that has a newline in a cell. */
  let begun = "";
  for (const piece of piecesOf(path)) {
    for (const line of piece.toString("utf8", 0, piece.length - 1).split("\n")) {
      const text = begun + line;
      const cells = cellsOf(text.endsWith("\r") ? text.slice(0, -1) : text);
      begun = cells ? "" : `${text}\n`;
      if (cells) yield cells;
    }
  }
}

/** Undefined if the text ends inside quotes. */
function cellsOf(text: string): string[] | undefined {
  if (!text.includes(QUOTE)) return text.split(",");
  const parts = text.split(QUOTE);
  if (parts.length % 2 === 0) return undefined;
  const cells = [""];
  for (const [place, part] of parts.entries()) {
    const isQuoted = place % 2 === 1;
    const isDoubledQuote = !isQuoted && part === "" && place > 0 && place < parts.length - 1;
    const [rest, ...next] = isQuoted ? [part] : part.split(",");
    cells[cells.length - 1] += isDoubledQuote ? QUOTE : rest;
    cells.push(...next);
  }
  return cells;
}
