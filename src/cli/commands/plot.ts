import { Option, type Command } from "commander";
import { PLOT_FORMATS } from "../../report/figures/picture.js";
import { PLOT_KINDS, PLOT_SHOWS, type PlotOptions } from "../../report/figures/plot-data.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { renderPlot } from "../../report/outputs/plot.js";
import { parseRange } from "../../report/outputs/values.js";
import { printable } from "../../report/text/escape.js";
import { addExamples, lengthOption, repeatedOption } from "../options.js";
import { writeOutput } from "../outputs.js";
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
    .addOption(repeatedOption("--facet <name>", "a panel for each value of this; a second gives a grid"))
    .addOption(new Option("--kind <kind>", "default line").choices(PLOT_KINDS))
    .option("--against <policy>", "for a scatter: the policy along x")
    .addOption(
      new Option("--show <what>", "bands and bars, or none (default interval, but none for more than 5 lines)").choices(
        PLOT_SHOWS,
      ),
    )
    .option("--log-y", "a logarithmic axis of values")
    .addOption(
      new Option("--y-range <from,to>", "the ends of the axis of values").argParser((text) =>
        parseRange(text, "--y-range"),
      ),
    )
    .addOption(repeatedOption("--colour <name=#rrggbb>", "a policy's colour"))
    .addOption(repeatedOption("--highlight <policy>", "draw all other policies in grey"))
    .addOption(lengthOption("--width <length>", "in cm, mm, in or pt (default 8.5cm)"))
    .addOption(lengthOption("--height <length>", "default: what suits the content"));
  addStudyOptions(command);
  addExamples(
    command,
    "allot plot results --x m --facet workload --width 17cm --out ratios.pdf",
    "allot plot results --relative-to greedy --statistic geomean --out relative.pdf",
    "allot plot results --kind profile --label jansen-zhang=JZ --out profile.tex",
  );
  command.action(plot);
}

async function plot(dir: string, flags: Flags): Promise<void> {
  const format = formatOfOutput(flags.out, "--out", PLOT_FORMATS);
  const { content, caption } = await renderPlot(dir, { ...flags, ...studyOptions(flags), format }, warn);
  tell(printable(`${flags.out}: ${caption}`));
  writeOutput(flags.out, content);
}
