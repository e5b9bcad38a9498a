import { Argument, type Command } from "commander";
import { LIMITS } from "../../model/limits.js";
import { limitsTable, paperStyleTable, stretchTable } from "../../report/paper-tables.js";
import { formatTable, type TableFormat } from "../../report/table.js";
import type { PaperTable } from "../../theory/paper-tables.js";
import { addExamples, numberOption, tableFormatOption } from "../options.js";
import { print } from "../terminal.js";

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
    )
    .addOption(tableFormatOption());
  addExamples(command, "allot tables 2 --max-m 64 --format latex", "allot tables limits");
  command.action(async (choice: string | undefined, { maxM, format }: { maxM: number; format: TableFormat }) => {
    const texts: string[] = [];
    for (const name of choice ? [choice] : OF_THE_PAPER) {
      texts.push(
        formatTable(
          name === "limits"
            ? await limitsTable()
            : name === "stretch"
              ? stretchTable(maxM)
              : paperStyleTable(Number(name) as PaperTable, maxM),
          format,
        ),
      );
    }
    print(texts.join("\n"));
  });
}
