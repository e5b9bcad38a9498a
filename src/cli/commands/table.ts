import type { Command } from "commander";
import { studyTable, type TableOptions } from "../../report/tables/study-table.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples, namesOption, numberOption } from "../options.js";
import { addStudyOptions, studyOptions, type StudyFlags } from "../study-options.js";
import { addTableOptions, writeTables, type TableFlags } from "../table-output.js";
import { warn } from "../terminal.js";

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

    .addOption(numberOption("--digits <N>", "decimals (default 3)", { min: 0, max: 15, integer: true }));
  addStudyOptions(command);
  addTableOptions(command);
  addExamples(
    command,
    "allot table results --out table.tex",
    "allot table results --rows m --statistic max --guarantee",
  );
  command.action((dir: string, flags: Omit<TableOptions, "where"> & StudyFlags & TableFlags) =>
    writeTables([studyTable(readStudy(dir, warn), { ...flags, ...studyOptions(flags) })], flags),
  );
}
