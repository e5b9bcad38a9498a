import type { Command } from "commander";
import { tableFormatOf } from "../../report/outputs/destination.js";
import { renderTable } from "../../report/outputs/table.js";
import { DIGITS } from "../../report/outputs/values.js";
import { CELL_PARTS, type TableOptions } from "../../report/tables/study-table.js";
import { addExamples, namesOption, numberOption } from "../options.js";
import { writeOutput } from "../outputs.js";
import { addStudyOptions, studyOptions, type StudyFlags } from "../study-options.js";
import { addTableOptions, type TableFlags } from "../table-output.js";
import { print, warn } from "../terminal.js";

export function define(command: Command): void {
  command
    .argument("<dir>", "a study's folder")
    .addOption(
      namesOption(
        "--rows <names>",
        "any of workload, processors, policy, tasks, instance and the swept parameters (default: one row a cell)",
      ),
    )
    .addOption(namesOption("--columns <names>", "likewise (default policy)"))
    .addOption(namesOption("--show <parts>", `beside each figure: ${CELL_PARTS.join(", ")} (default interval)`))
    .addOption(numberOption("--digits <N>", "decimals (default 3, or what very small or large figures need)", DIGITS))
    .option("--no-note", "leave out the note under the table; its warnings go to standard error");
  addStudyOptions(command);
  addTableOptions(command);
  addExamples(
    command,
    "allot table results --out table.tex",
    "allot table results --rows m --statistic max --guarantee",
    "allot table results --rows m --relative-to greedy --statistic geomean",
  );
  command.action(table);
}

type Flags = Omit<TableOptions, "where"> & StudyFlags & TableFlags;

function table(dir: string, flags: Flags): void {
  const format = tableFormatOf(flags);
  const text = renderTable(dir, { ...flags, ...studyOptions(flags), format }, warn);
  if (flags.out === undefined) print(text);
  else writeOutput(flags.out, text);
}
