import { Option, type Command } from "commander";
import { parseLawText, parseShorthand, parseValueText } from "../../formats/text/shorthand.js";
import { writeDot, writeInstanceJson } from "../../formats/write.js";
import { InputError } from "../../model/errors.js";
import { Instance, type TaskSet } from "../../model/instance.js";
import { generatedKey, streamSeed } from "../../scenario/plan.js";
import { DEFAULT_SEED } from "../../scenario/scenario.js";
import { GENERATORS, parseGraph } from "../../workloads/graphs.js";
import { DEFAULT_DRAWN_LAW, DEFAULT_TIME, generateTasks, parseLawSpec, parseTimeSpec } from "../../workloads/tasks.js";
import { addExamples, COUNT, numberOption, processorsOption } from "../options.js";
import { writeOutput } from "../outputs.js";
import { addCaseOptions, loadCase, namesCase, type CaseFlags } from "../study-input.js";
import { printPieces } from "../terminal.js";

interface Flags extends CaseFlags {
  readonly tasks?: number;
  readonly time?: string;
  readonly law?: string;
  readonly seed?: string;
  readonly replicate?: number;
  readonly estimates?: boolean;
  readonly out?: string;
  readonly format?: "json" | "dot";
}

export function define(command: Command): void {
  const drawing = (option: Option): Option => option.conflicts(["row", "instance"]);
  command
    .argument("<source>", "a graph such as layered:tasks=50,width=0.3, or a study's folder")
    .addOption(drawing(numberOption("--tasks <N>", "short for tasks=N in the graph", COUNT)))
    .addOption(
      drawing(
        new Option(
          "--time <time>",
          "p(1): a number, uniform(a,b), log-uniform(a,b) or log-normal(median,sigma) (default uniform(1,100))",
        ),
      ),
    )
    .addOption(drawing(new Option("--law <law>", "such as amdahl:0.1 (default power:uniform(0.1,0.95))")))
    .addOption(drawing(new Option("--seed <seed>", `as in a scenario (default ${DEFAULT_SEED})`)))
    .addOption(drawing(numberOption("--replicate <R>", "as in a study (default 1)", COUNT)))
    .addOption(processorsOption("the machine to name in the file"))
    .option("--out <file>", "default: standard output")
    .addOption(
      new Option("--format <format>", "default: dot if --out ends in .dot or .gv, or else json").choices([
        "json",
        "dot",
      ]),
    );
  addCaseOptions(command);
  command.option("--estimates", "under noise, write the times that the policies saw, not the real ones");
  const graphs = Object.entries(GENERATORS).map(
    ([name, { parameters }]) => `  ${name.padEnd(17)}${Object.keys(parameters).join(", ")}`,
  );
  command.addHelpText("after", `\nGraphs and their parameters:\n${graphs.join("\n")}`);
  addExamples(
    command,
    "allot generate layered --tasks 200 -m 32 --seed 7 --out graph.json",
    "allot generate results --row 12 --out row-12.json",
  );
  command.action(generate);
}

function draw(source: string, flags: Flags): TaskSet {
  const spec = {
    graph: parseGraph({ ...parseShorthand(source, "graph"), ...(flags.tasks && { tasks: flags.tasks }) }, "graph"),
    time: parseTimeSpec(flags.time === undefined ? DEFAULT_TIME : parseValueText(flags.time, "--time"), "--time"),
    law: parseLawSpec(flags.law === undefined ? DEFAULT_DRAWN_LAW : parseLawText(flags.law, "--law"), "--law"),
  };
  const tasks = generateTasks(spec, streamSeed(flags.seed ?? DEFAULT_SEED, generatedKey(spec), flags.replicate ?? 1));
  return Instance.on(tasks, flags.processors ?? 1);
}

async function generate(source: string, flags: Flags): Promise<void> {
  const found = namesCase(flags) ? await loadCase(source, flags, false) : undefined;
  if (!found && flags.estimates) throw new InputError("--estimates goes with --row or --instance");
  const tasks = found ? (flags.estimates ? found.estimated : found.real) : draw(source, flags);
  const format = flags.format ?? (/\.(dot|gv)$/i.test(flags.out ?? "") ? "dot" : "json");
  const pieces = (format === "dot" ? writeDot : writeInstanceJson)(tasks, found?.real.processors ?? flags.processors);
  if (flags.out) writeOutput(flags.out, pieces);
  else await printPieces(pieces);
}
