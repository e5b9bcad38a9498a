// The cells of a sheet by row and column. A reader that needs a few columns of many rows pays only for those.
import { checkLimit } from "../../base/limits.js";

export interface CsvRow {
  readonly line: number;
  /** Trimmed, without the empty cells at either margin of the sheet. */
  readonly cells: string[];
  /** It has no separator at all, so it is no row of empty cells. */
  readonly isAlone?: boolean;
}

/** The records of a text as they stand, blank ones too. */
export interface RawRecords {
  readonly count: number;
  lineOf(record: number): number;
  widthOf(record: number): number;
  cell(record: number, column: number): string;
}

/** Records without the blank ones, with their cells as a CsvRow has them. */
export class Grid {
  /** By row. */
  private readonly records: number[] = [];
  /** By row, up to its last cell that is not empty. */
  private readonly widths: number[] = [];
  /** So many columns at the left are empty in every row. */
  private margin = Infinity;

  constructor(private readonly raw: RawRecords) {
    for (let record = 0; record < raw.count; record++) this.add(record);
  }

  get height(): number {
    return this.records.length;
  }

  lineOf(row: number): number {
    return this.raw.lineOf(this.records[row]);
  }

  widthOf(row: number): number {
    return this.widths[row] - this.margin;
  }

  /** Undefined past the end of the row. */
  cell(row: number, column: number): string | undefined {
    return column < this.widthOf(row) ? this.trimmed(this.records[row], this.margin + column) : undefined;
  }

  rowAt(row: number): CsvRow {
    const cells = new Array<string>(this.widthOf(row));
    for (let column = 0; column < cells.length; column++) cells[column] = this.cell(row, column)!;
    return { line: this.lineOf(row), cells, isAlone: this.raw.widthOf(this.records[row]) === 1 };
  }

  firstRows(count: number): CsvRow[] {
    return this.records.slice(0, count).map((_, row) => this.rowAt(row));
  }

  private add(record: number): void {
    let width = this.raw.widthOf(record);
    while (width > 0 && this.trimmed(record, width - 1) === "") width--;
    if (width === 0) return;
    this.records.push(record);
    this.widths.push(width);
    checkLimit("edges", this.height);
    let margin = 0;
    while (margin < this.margin && this.trimmed(record, margin) === "") margin++;
    this.margin = margin;
  }

  private trimmed(record: number, column: number): string {
    return this.raw.cell(record, column).trim();
  }
}

/** Records that a parser has cut into cells. */
export function parsedRecords(rows: readonly CsvRow[]): RawRecords {
  return {
    count: rows.length,
    lineOf: (record) => rows[record].line,
    widthOf: (record) => rows[record].cells.length,
    cell: (record, column) => rows[record].cells[column],
  };
}

/** The lines of a text without quotes. It keeps only where each cell begins: a million strings would be slow to hold. */
export class PlainRecords implements RawRecords {
  readonly count: number;
  /** By cell, with one more entry for the end of the text. */
  private readonly starts = new Offsets();
  /** By line, the number of its first cell. This too has one more entry. */
  private readonly firstCells = new Offsets();

  constructor(
    private readonly text: string,
    separator: string,
  ) {
    let nextSeparator = this.find(separator, 0);
    let lineStart = 0;
    while (lineStart <= text.length) {
      const lineEnd = this.find("\n", lineStart);
      this.firstCells.push(this.starts.length);
      this.starts.push(lineStart);
      while (nextSeparator < lineEnd) {
        this.starts.push(nextSeparator + 1);
        nextSeparator = this.find(separator, nextSeparator + 1);
      }
      lineStart = lineEnd + 1;
    }
    this.count = this.firstCells.length;
    this.firstCells.push(this.starts.length);
    this.starts.push(lineStart);
  }

  lineOf(record: number): number {
    return record + 1;
  }

  widthOf(record: number): number {
    return this.firstCells.at(record + 1) - this.firstCells.at(record);
  }

  cell(record: number, column: number): string {
    const cell = this.firstCells.at(record) + column;
    return this.text.slice(this.starts.at(cell), this.starts.at(cell + 1) - 1);
  }

  /** The end of the text, if it does not come again. */
  private find(character: string, from: number): number {
    const at = this.text.indexOf(character, from);
    return at < 0 ? this.text.length : at;
  }
}

/** A list that the garbage collector need not look through. */
class Offsets {
  length = 0;
  private values = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  at(index: number): number {
    return this.values[index];
  }
}
