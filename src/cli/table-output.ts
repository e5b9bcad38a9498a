// Where a command's tables go, and in which format.

import { Option, type Command } from "commander";
import { tableFormatOf } from "../report/outputs/destination.js";
import { formatTable, TABLE_FORMATS, type TableFormat } from "../report/tables/format.js";
import type { Table } from "../report/tables/table.js";
import { lengthOption } from "./options.js";
import { writeOutput } from "./outputs.js";
import { print } from "./terminal.js";

export interface TableFlags {
  readonly format?: TableFormat;
  readonly out?: string;
  readonly width?: number;
}

export function addTableOptions(command: Command): void {
  command
    .addOption(
      new Option("--format <format>", "default: by the extension of --out, or else text").choices(TABLE_FORMATS),
    )
    .option("--out <file>", "ends in .txt, .csv, .md or .tex (default: standard output)")
    .addOption(lengthOption("--width <length>", "the room that a LaTeX table has (default 8cm, one of two columns)"));
}

export function writeTables(tables: readonly Table[], flags: TableFlags): void {
  const text = tables.map((table) => formatTable(table, tableFormatOf(flags), flags.width)).join("\n");
  if (flags.out === undefined) print(text);
  else writeOutput(flags.out, text);
}
