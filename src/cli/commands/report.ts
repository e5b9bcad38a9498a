import { dirname, join } from "node:path";
import { Option, type Command } from "commander";
import { DIRECTIONS } from "../../analysis/measures.js";
import { plural } from "../../base/errors.js";
import { writeReport, type ReportOptions } from "../../report/page/page.js";
import { FIGURES } from "../../store/report-files.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples } from "../options.js";
import { addBaseOption } from "../study-input.js";
import { printFacts, warn } from "../terminal.js";

export function define(command: Command): void {
  command.argument("<dir>", "a study's folder, which receives report.html and figures/*.svg");
  command.option("--value <name>", "what the report is about: ratio (default), a metric, or any column of numbers");
  command.addOption(new Option("--better <direction>", "which values are the better ones").choices(DIRECTIONS));
  command.option("--trust", "let the study's own policies and generators run, to draw their worst cases");
  addBaseOption(command);
  addExamples(command, "allot report results", "allot report results --value makespan");
  command.action(async (dir: string, flags: Omit<ReportOptions, "warn">) => {
    const { path, figures } = await writeReport(readStudy(dir, warn), { ...flags, warn });
    printFacts({ report: path, [plural(figures, "figure")]: join(dirname(path), FIGURES) });
  });
}
