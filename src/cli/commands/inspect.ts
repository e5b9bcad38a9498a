import type { Command } from "commander";
import { toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { ASSUMPTIONS, assumptionWarning, violations, type Assumption } from "../../model/assumptions.js";
import { quote } from "../../model/errors.js";
import { TableLaw } from "../../model/laws.js";
import { criticalPath, depths, largest, sum } from "../../model/paths.js";
import { addFileOptions, readOptions, type FileFlags } from "../file-input.js";
import { addExamples } from "../options.js";
import { printFacts, printJson, warn } from "../terminal.js";

/** For checking the assumptions, where nothing names a machine. */
const ASSUMED_PROCESSORS = 64;

const TITLES: Record<Assumption, string> = {
  timesDoNotRise: "times do not rise (1)",
  concaveSpeedup: "speedup is concave (2)",
  workDoesNotFall: "work does not fall (2')",
  convexWork: "work is convex in time",
};

export function define(command: Command): void {
  command.argument("<file>", "an instance in any format").option("--json", "print JSON");
  addFileOptions(command);
  addExamples(command, "allot inspect jobs.csv --edges edges.csv");
  command.action(inspect);
}

function inspect(file: string, flags: FileFlags & { json?: boolean }): void {
  const options = readOptions(flags);
  const { workflow, format } = readWorkflow(file, options, warn);
  const { graph, recorded, ids, laws } = workflow;
  const processors = flags.processors ?? workflow.processors ?? null;
  const checkedUpTo =
    processors ??
    laws.reduce((most, law) => Math.max(most, law instanceof TableLaw ? law.lastSize : 0), ASSUMED_PROCESSORS);
  const instance = toInstance(file, workflow, { ...options, processors: checkedUpTo });
  const broken = violations(instance);
  const remark = assumptionWarning(instance);
  if (remark) warn(`${file}: ${remark}`);

  const [tasks, edges, depth] = [graph.size, graph.edgeCount, largest(depths(graph))];
  const times = { totalTime: sum(recorded), criticalPath: criticalPath(graph, recorded) };
  if (flags.json) {
    const assumptions = Object.fromEntries(ASSUMPTIONS.map((name) => [name, !broken[name]]));
    return printJson({ format, tasks, edges, depth, ...times, processors, checkedUpTo, assumptions });
  }
  const verdicts = ASSUMPTIONS.map((name) => {
    const fault = broken[name];
    return [
      TITLES[name],
      fault ? `no: task ${quote(ids[fault.task])} at l = ${fault.l}` : `yes, up to ${checkedUpTo} processors`,
    ];
  });
  printFacts({
    ...{ format, tasks, edges, depth },
    "total time": Number(times.totalTime.toPrecision(12)),
    "critical path": Number(times.criticalPath.toPrecision(12)),
    processors: processors ?? "not stated",
    ...Object.fromEntries(verdicts),
  });
}
