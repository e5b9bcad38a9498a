import type { Command } from "commander";
import { dirname, join } from "node:path";
import { plural } from "../../model/errors.js";
import { writeReport } from "../../report/page.js";
import { FIGURES } from "../../store/folder.js";
import { addExamples } from "../options.js";
import { loadStudy } from "../study-input.js";
import { printFacts, warn } from "../terminal.js";

export function define(command: Command): void {
  command.argument("<dir>", "a study's folder, which receives report.html and figures/*.svg");
  addExamples(command, "allot report results");
  command.action(async (dir: string) => {
    const { path, figures } = await writeReport(loadStudy(dir), warn);
    printFacts({ report: path, [plural(figures, "figure")]: join(dirname(path), FIGURES) });
  });
}
