import { Option, type Command } from "commander";
import { InputError, within } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { parseJson } from "../../formats/text/json.js";
import { parseShorthand, parseValueText } from "../../formats/text/shorthand.js";
import { writeDot, writeInstanceJson } from "../../formats/write.js";
import { withoutFailures } from "../../model/failures.js";
import { Instance, type TaskSet } from "../../model/instance.js";
import { parseMachine } from "../../model/json/limits.js";
import { remarkOnResources } from "../../model/json/stated-limits.js";
import { generateFrom } from "../../workloads/generate.js";
import { GENERATORS, parseGraph, sizeOf } from "../../workloads/graphs.js";
import { DEFAULT_SEED } from "../../workloads/seeds.js";
import { drawOptions } from "../file-input.js";
import { addLimitOptions, type LimitFlags } from "../limit-input.js";
import { addExamples, COUNT, numberOption, processorsOption } from "../options.js";
import { checkOutput, writeOutput } from "../outputs.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { addCaseOptions, loadCase, namesCase, type CaseFlags } from "../study-input.js";
import { printPieces, warn } from "../terminal.js";

interface Flags extends CaseFlags, LimitFlags {
  readonly tasks?: number;
  readonly time?: string;
  readonly law?: string;
  readonly kinds?: string;
  readonly data?: string;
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
          "p(1): a number, uniform(a,b), log-uniform(a,b), log-normal(median,sigma), exponential(mean), choice(a,b,…) or daggen (default uniform(1,100))",
        ),
      ),
    )
    .addOption(drawing(new Option("--law <law>", "such as amdahl:0.1 (default power:uniform(0.1,0.95))")))
    .addOption(drawing(new Option("--kinds <json>", "a time and a law for each kind of task, as in a scenario")))
    .addOption(drawing(new Option("--data <json>", "your own JSON for each task, as in a scenario")))
    .addOption(drawing(new Option("--seed <seed>", `as in a scenario (default ${DEFAULT_SEED})`)))
    .addOption(drawing(numberOption("--replicate <R>", "as in a study (default 1)", COUNT)))
    .addOption(processorsOption("the machine to name in the file"))
    .option("--out <file>", "default: standard output")
    .addOption(
      new Option("--format <format>", "default: by the extension of --out (.json, .dot or .gv), or else json").choices([
        "json",
        "dot",
      ]),
    );
  addCaseOptions(command);
  addLimitOptions(command);
  command.option("--estimates", "write what the policies saw, without the noise and the failures");
  const graphs = Object.entries(GENERATORS).map(
    ([name, { parameters }]) => `  ${name.padEnd(17)}${Object.keys(parameters).join(", ")}`,
  );
  command.addHelpText("after", `\nGraphs and their parameters:\n${graphs.join("\n")}`);
  addExamples(
    command,
    "allot generate layered --tasks 200 -m 32 --seed 7 --out graph.json",
    "allot generate results --row 12 --out row-12.json",
  );
  command.action(write);
}

const CURE =
  "we could not read it back. Use fewer tasks or edges (for layered, maxParents=4), or name the graph in a scenario, which needs no file";

function draw(source: string, flags: Flags): TaskSet {
  const graph = { ...parseShorthand(source, "graph"), ...(flags.tasks && { tasks: flags.tasks }) };
  const { tasks: count, edges } = sizeOf(parseGraph(graph, "graph"));
  // A little under what the file takes. The writing checks the exact size.
  checkLimit("bytes in a file", 50 * count + (13 + 2 * String(Math.ceil(count / 3)).length) * edges, CURE);
  const { seed, replicate, sizes, release, taskMemory: memory, taskResources: resources } = flags;
  const kinds = flags.kinds === undefined ? undefined : parseValueText(flags.kinds, "--kinds");
  const workload = {
    graph,
    seed,
    replicate,
    sizes,
    release,
    memory,
    resources,
    kinds,
    data: flags.data === undefined ? undefined : within("--data", () => parseJson(flags.data!)),
    ...drawOptions(flags),
  };
  const tasks = generateFrom(workload, warn);
  const machine = parseMachine(flags);
  if (flags.processors || machine.resources) remarkOnResources(tasks.limits, machine, warn);
  // Without -m, any machine must do.
  return flags.processors || !tasks.limits ? Instance.on(tasks, flags.processors ?? 1, machine) : tasks;
}

function* withinLimit(pieces: Iterable<string>): Generator<string> {
  let length = 0;
  for (const piece of pieces) {
    checkLimit("bytes in a file", (length += piece.length), CURE);
    yield piece;
  }
}

async function write(source: string, flags: Flags): Promise<void> {
  const found = namesCase(flags) ? await loadCase(source, flags, false) : undefined;
  if (!found && flags.estimates) throw new InputError("--estimates goes with --row or --instance");
  const tasks = found ? (flags.estimates ? withoutFailures(found.estimated) : found.real) : draw(source, flags);
  if (flags.out) checkOutput(flags.out);
  const format =
    flags.format ??
    (flags.out && formatOfOutput(flags.out, "--out", ["json", "dot", "gv"]) !== "json" ? "dot" : "json");
  const pieces = (format === "dot" ? writeDot : writeInstanceJson)(
    tasks,
    found?.real.processors ?? flags.processors,
    found?.real.machine ?? parseMachine(flags),
  );
  if (flags.out) writeOutput(flags.out, withinLimit(pieces));
  else await printPieces(pieces);
}
