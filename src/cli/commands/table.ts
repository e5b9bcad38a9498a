import type { Command } from "commander";
import { formatTable } from "../../report/tables/format.js";
import { CELL_PARTS, studyTable, type TableOptions } from "../../report/tables/study-table.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples, namesOption, numberOption } from "../options.js";
import { writeOutput } from "../outputs.js";
import { addStudyOptions, studyOptions, type StudyFlags } from "../study-options.js";
import { addTableOptions, tableFormatOf, type TableFlags } from "../table-output.js";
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
    .addOption(numberOption("--digits <N>", "decimals (default 3)", { min: 0, max: 15, integer: true }));
  addStudyOptions(command);
  addTableOptions(command);
  addExamples(
    command,
    "allot table results --out table.tex",
    "allot table results --rows m --statistic max --guarantee",
  );
  command.action((dir: string, flags: Flags) =>
    flags.out === undefined ? print(render(dir, flags)) : writeOutput(flags.out, render(dir, flags)),
  );
}

type Flags = Omit<TableOptions, "where"> & StudyFlags & TableFlags;

export function render(dir: string, flags: Flags): string {
  const [format, study] = [tableFormatOf(flags), readStudy(dir, warn)];
  const options = studyOptions(study, flags, format === "latex");
  return options.fillIn(formatTable(studyTable(study, { ...flags, ...options }), format, flags.width));
}
