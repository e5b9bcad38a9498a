import { Option, type Command } from "commander";
import { MEASURES } from "../../analysis/measures.js";
import { STATISTICS, studyTable, type TableOptions } from "../../report/study-table.js";
import { formatTable, type TableFormat } from "../../report/table.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples, namesOption, numberOption, repeatedOption, tableFormatOption } from "../options.js";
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
    .addOption(new Option("--statistic <name>", "default mean, with its 95% interval").choices(Object.keys(STATISTICS)))
    .addOption(new Option("--value <name>", "default ratio").choices(Object.keys(MEASURES)))
    .addOption(repeatedOption("--policy <name>", "show only this policy"))
    .option("--guarantee", "put the proven guarantee beside each figure")
    .addOption(numberOption("--digits <N>", "decimals (default 3)", { min: 0, max: 15, integer: true }))
    .addOption(tableFormatOption());
  addExamples(command, "allot table results --rows processors --statistic max --guarantee --format latex");
  command.action((dir: string, flags: TableOptions & { policy?: string[]; format: TableFormat }) =>
    print(formatTable(studyTable(readStudy(dir, warn), { ...flags, policies: flags.policy }), flags.format)),
  );
}
