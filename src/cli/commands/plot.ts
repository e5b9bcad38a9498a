import { Option, type Command } from "commander";
import { PLOT_FORMATS } from "../../report/figures/picture.js";
import type { PlotOptions } from "../../report/figures/plot-data.js";
import { chartFile, studyChart } from "../../report/figures/plot.js";
import { printable } from "../../report/text/escape.js";
import { CENTIMETRE } from "../../report/text/length.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples, lengthOption } from "../options.js";
import { formatOfOutput, writeOutput } from "../outputs.js";
import { addStudyOptions, studyOptions, type StudyFlags } from "../study-options.js";
import { tell, warn } from "../terminal.js";

interface Flags extends Omit<PlotOptions, "policies" | "labels" | "where">, StudyFlags {
  readonly width?: number;
  readonly height?: number;
  readonly out: string;
}

export function define(command: Command): void {
  command
    .argument("<dir>", "a study's folder")
    .requiredOption("--out <file>", "ends in .pdf, .svg, .png or .tex (pgfplots)")
    .option(
      "--x <name>",
      "m, workload, policy, tasks or a swept parameter, such as d or rho (default m; for boxes, policy)",
    )
    .option("--facet <name>", "a panel for each value of this")
    .addOption(new Option("--kind <kind>", "default line").choices(["line", "box", "profile"]))
    .addOption(lengthOption("--width <length>", "in cm, mm, in or pt (default 8.5cm)"))
    .addOption(lengthOption("--height <length>", "default: what suits the content"));
  addStudyOptions(command);
  addExamples(
    command,
    "allot plot results --x m --facet workload --width 17cm --out ratios.pdf",
    "allot plot results --kind profile --label jansen-zhang=JZ --out profile.tex",
  );
  command.action(async (dir: string, flags: Flags) => {
    const { out, width = 8.5 * CENTIMETRE, height } = flags;
    const format = formatOfOutput(out, "--out", PLOT_FORMATS);
    const chart = studyChart(readStudy(dir, warn), { ...flags, ...studyOptions(flags) });
    writeOutput(out, await chartFile(chart, { width, height }, format, warn));
    tell(printable(`${out}: ${chart.notes.join(" ")}`));
  });
}
