import { Argument, type Command } from "commander";
import { LIMITS } from "../../base/limits.js";
import { limitsTable, paperStyleTable, stretchTable } from "../../report/tables/paper-tables.js";
import type { Table } from "../../report/tables/table.js";
import type { PaperTable } from "../../theory/paper-tables.js";
import { addExamples, numberOption } from "../options.js";
import { addTableOptions, writeTables, type TableFlags } from "../table-output.js";

const OF_THE_PAPER = ["2", "3", "4", "limits"];

export function define(command: Command): void {
  command
    .addArgument(
      new Argument("[table]", "2 is jansen-zhang, 3 lepere, 4 jansen-zhang-tuned (default: all but stretch)").choices([
        ...OF_THE_PAPER,
        "stretch",
      ]),
    )
    .addOption(
      numberOption("--max-m <M>", "the last row", { min: 2, max: LIMITS.processors, integer: true }).default(33),
    );
  addTableOptions(command);
  addExamples(command, "allot tables 2 --max-m 64 --format latex", "allot tables limits");
  command.action(async (choice: string | undefined, flags: TableFlags & { maxM: number }) => {
    const build = async (name: string): Promise<Table> => {
      if (name === "limits") return limitsTable();
      return name === "stretch" ? stretchTable(flags.maxM) : paperStyleTable(Number(name) as PaperTable, flags.maxM);
    };
    writeTables(await Promise.all((choice ? [choice] : OF_THE_PAPER).map(build)), flags);
  });
}
