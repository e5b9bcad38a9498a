import { Option, type Command } from "commander";
import { adviser, type AdviceOptions } from "../../advice/advise.js";
import type { Advice } from "../../advice/answer.js";
import { ENGINES } from "../../advice/pipeline.js";
import { settingsText, withSettings } from "../../advice/settings.js";
import { asProcessors, fail } from "../../base/fields.js";
import { adviceText, nextText } from "../../report/text/advice.js";
import { addFileOptions } from "../file-input.js";
import { addExamples, COUNT, numberOption } from "../options.js";
import { checkOutput, writeOutput } from "../outputs.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { print, printJson, warn } from "../terminal.js";

type Flags = Omit<AdviceOptions, "processors"> & { processors?: number[]; json?: boolean; out?: string };

export function define(command: Command): void {
  const cores = (text: string, earlier: number[] = []): number[] => [
    ...earlier,
    ...text.split(",").map((each) => asProcessors(/^\d+$/.test(each) ? Number(each) : each, "-m")),
  ];
  command
    .argument("<graph>", "from snakemake --dag or --rulegraph, or from nextflow -with-dag")
    .addOption(new Option("-m, --processors <cores>", "the machine's cores; several give a row each").argParser(cores))
    .option("--memory <amount>", "the machine's memory, such as 64G")
    .addOption(new Option("--for <engine>", "default: told by the measurements").choices(ENGINES))
    .addOption(numberOption("--max-threads <count>", "for any rule (default: twice its largest measured count)", COUNT))
    .option("--json", "print the advice as JSON")
    .option("--out <file>", "add it to a Snakemake profile (.yaml) or a Nextflow configuration (.config)");
  addFileOptions(command, ["scaling", "columns", "measuredOn", "edges", "format", "encoding"]);
  addExamples(
    command,
    "allot advise dag.dot --scaling 'benchmarks/{rule}/{sample}.tsv' --measured-on 4 -m 32 --memory 64G",
  );
  command.action(advise);
}

async function advise(graph: string, flags: Flags): Promise<void> {
  const { out, processors: machines = [undefined] } = flags;
  const ofFile =
    out === undefined
      ? undefined
      : formatOfOutput(out, "--out", ["yaml", "yml", "config"]) === "config"
        ? "nextflow"
        : "snakemake";
  if (ofFile && (flags.for ?? ofFile) !== ofFile) {
    fail("--out", `that is a file for ${ofFile}, and --for says ${flags.for}`);
  }
  if (out && machines.length > 1) fail("--out", "a file is for one machine, so give one -m");
  if (out) checkOutput(out);
  const adviseOn = adviser(graph, { ...flags, processors: undefined, for: flags.for ?? ofFile, onWarning: warn });
  const all: Advice[] = [];
  for (const cores of machines) all.push(await adviseOn(cores));
  if (out) writeOutput(out, withSettings(out, all[0]));
  if (flags.json) return printJson(all.length > 1 ? all : all[0]);
  const heading = all[0].for === "nextflow" ? "Put this in a file for nextflow -c" : "Run it with";
  const settings = out
    ? `The settings are in ${out}.`
    : `${heading}\n${all.map(settingsText).join("\n").replace(/^/gm, "  ")}`;
  const caveat =
    all[0].for === "snakemake"
      ? "\nSnakemake ignores this for a rule without a threads: line, and its command must use {threads}."
      : "";
  print(`${adviceText(all)}\n${settings}${caveat}\n\n${nextText(all.at(-1)!)}`);
}
