import { Option, type Command } from "commander";
import { decimalOf } from "../../base/decimal.js";
import { expected } from "../../base/fields.js";
import { PLOT_FORMATS } from "../../report/figures/picture.js";
import { PLOT_KINDS, type PlotOptions } from "../../report/figures/plot-data.js";
import { chartFile, studyChart } from "../../report/figures/plot.js";
import { printable } from "../../report/text/escape.js";
import { CENTIMETRE } from "../../report/text/length.js";
import { readStudy } from "../../store/stored-study.js";
import { addExamples, lengthOption, repeatedOption } from "../options.js";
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
    .addOption(repeatedOption("--facet <name>", "a panel for each value of this; a second gives a grid"))
    .addOption(new Option("--kind <kind>", "default line").choices(PLOT_KINDS))
    .option("--against <policy>", "for a scatter: the policy along x")
    .option("--log-y", "a logarithmic axis of values")
    .addOption(new Option("--y-range <from,to>", "the ends of the axis of values").argParser(parseRange))
    .addOption(repeatedOption("--colour <name=#rrggbb>", "a policy's colour"))
    .addOption(repeatedOption("--highlight <policy>", "draw all other policies in grey"))
    .addOption(lengthOption("--width <length>", "in cm, mm, in or pt (default 8.5cm)"))
    .addOption(lengthOption("--height <length>", "default: what suits the content"));
  addStudyOptions(command);
  addExamples(
    command,
    "allot plot results --x m --facet workload --width 17cm --out ratios.pdf",
    "allot plot results --kind profile --label jansen-zhang=JZ --out profile.tex",
  );
  command.action(async (dir: string, flags: Flags) => writeOutput(flags.out, await render(dir, flags)));
}

function parseRange(text: string): [number, number] {
  const ends = text.split(",").map((end) => decimalOf(end.trim()));
  return ends.length === 2 && ends[0] < ends[1] && ends.every(Number.isFinite)
    ? [ends[0], ends[1]]
    : expected("--y-range", "two rising numbers, as in 1,1.5", text);
}

export async function render(dir: string, flags: Flags): Promise<string | Uint8Array> {
  const { out, width = 8.5 * CENTIMETRE, height } = flags;
  const [format, study] = [formatOfOutput(out, "--out", PLOT_FORMATS), readStudy(dir, warn)];
  const options = studyOptions(study, flags, format === "tex");
  const chart = studyChart(study, { ...flags, ...options });
  const file = await chartFile(chart, { width, height }, format, warn);
  tell(printable(`${out}: ${options.fillIn(chart.notes.join(" "))}`));
  return format === "tex" ? options.fillIn(file as string) : file;
}
