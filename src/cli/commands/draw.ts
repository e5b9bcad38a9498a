import { Option, type Command } from "commander";
import { fail } from "../../base/fields.js";
import { toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { PLOT_FORMATS, sketchFile, textWidthIn } from "../../report/figures/picture.js";
import { graphSketch } from "../../report/instance/graph.js";
import { speedupChart } from "../../report/instance/speedup.js";
import { printable } from "../../report/text/escape.js";
import { CENTIMETRE } from "../../report/text/length.js";
import { addFileOptions, readOptions, type FileFlags } from "../file-input.js";
import { addExamples, addKnowledgeOption, lengthOption } from "../options.js";
import { writeOutput } from "../outputs.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { addProgramOptions, type ProgramFlags } from "../policy-input.js";
import { subjectOf } from "../subject.js";
import { tell, warn } from "../terminal.js";

interface Flags extends FileFlags, ProgramFlags {
  readonly kind?: "graph" | "speedup";
  readonly policy?: string;
  readonly width?: number;
  readonly out: string;
}

export function define(command: Command): void {
  command
    .argument("<file>", "an instance in any format")
    .requiredOption("--out <file>", "ends in .pdf, .svg, .png or .tex")
    .addOption(new Option("--kind <kind>", "default graph").choices(["graph", "speedup"]))
    .option("--policy <policy>", "on the graph: show this policy's sizes, and the chain that sets its makespan")
    .addOption(lengthOption("--width <length>", "in cm, mm, in or pt (default 8.5cm)"));
  addFileOptions(command);
  addProgramOptions(command);
  addKnowledgeOption(command);
  addExamples(
    command,
    "allot draw workflow.json -m 16 --policy refined --out graph.pdf",
    "allot draw times.csv --kind speedup --between fit --out speedup.pdf",
  );
  command.action(draw);
}

async function draw(file: string, flags: Flags): Promise<void> {
  const { out, kind = "graph", width = 8.5 * CENTIMETRE } = flags;
  const format = formatOfOutput(out, "--out", PLOT_FORMATS);
  if (flags.policy && kind !== "graph") fail("--policy", "it goes with --kind graph");
  const options = readOptions(flags);
  const { workflow } = readWorkflow(file, options, warn);
  const finish = (content: string | Uint8Array, notes: readonly string[] = []): void => {
    writeOutput(out, content);
    tell(printable(`${out}: ${notes.join(" ")}`));
  };
  if (kind === "speedup") {
    const chart = speedupChart(workflow, toInstance(file, workflow, options));
    const { chartFile } = await import("../../report/figures/plot.js");
    return finish(await chartFile(chart, { width }, format, warn), chart.notes);
  }
  // A graph alone needs neither times nor a machine.
  const subject = flags.policy === undefined ? undefined : subjectOf(toInstance(file, workflow, options), flags);
  const policy = subject && (await subject.policy(flags.policy!));
  const result = policy && (await subject.run(policy));
  const run = result && { policy: policy.name, schedule: result.schedule };
  const sketch = graphSketch(result?.instance ?? workflow, { width, textWidth: textWidthIn(format), run });
  finish(await sketchFile(sketch, format, warn), sketch.notes);
}
