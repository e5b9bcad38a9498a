import { dirname, join } from "node:path";
import type { Command } from "commander";
import { plural } from "../../base/errors.js";
import { writeReport } from "../../report/page/page.js";
import { FIGURES } from "../../store/report-files.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples } from "../options.js";
import { addBaseOption } from "../study-input.js";
import { printFacts, warn } from "../terminal.js";

export function define(command: Command): void {
  command.argument("<dir>", "a study's folder, which receives report.html and figures/*.svg");
  command.option("--trust", "let the study's own policies and generators run, to draw their worst cases");
  addBaseOption(command);
  addExamples(command, "allot report results");
  command.action(async (dir: string, { base, trust }: { base?: string; trust?: boolean }) => {
    const { path, figures } = await writeReport(readStudy(dir, warn), { base, trust, warn });
    printFacts({ report: path, [plural(figures, "figure")]: join(dirname(path), FIGURES) });
  });
}
