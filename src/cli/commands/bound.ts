import type { Command } from "commander";
import { boundOnUsersClock, SharedLp } from "../../allotment/bound.js";
import { tighten, tightOnUsersClock, type TightBound } from "../../allotment/tight/bound.js";
import { sum } from "../../base/arrays.js";
import { canFail, withAttemptsAsOne } from "../../model/failures.js";
import type { Instance } from "../../model/instance.js";
import { criticalTasks } from "../../model/paths.js";
import { withReleaseTasks } from "../../model/release-tasks.js";
import { brief } from "../../report/tables/table.js";
import { clockText } from "../../report/text/instants.js";
import { capacitiesText, failuresText } from "../../report/text/limits.js";
import { addFileOptions, drawFailures, loadInstance, type FileFlags } from "../file-input.js";
import { addExamples, addSolverOptions, solveOptions, type SolverFlags } from "../options.js";
import { gapText, print, printFacts, printJson } from "../terminal.js";

const BOUND_DIGITS = 11;

export function define(command: Command): void {
  command
    .argument("<file>", "an instance in any format")
    .option("--tight", "also the tight bound, which counts the work between any two tasks")
    .option("--json", "print the bound and the whole certificate as JSON");
  addSolverOptions(command);
  addFileOptions(command);
  addExamples(command, "allot bound workflow.json -m 64 --gap 0.01");
  command.action(bound);
}

async function bound(
  file: string,
  flags: FileFlags & SolverFlags & { json?: boolean; tight?: boolean },
): Promise<void> {
  const { real: instance, seed } = drawFailures(loadInstance(file, flags), flags.seed);
  const { resources, failureRate } = instance.machine;
  const failures = canFail(instance) ? sum(instance.failures ?? []) : undefined;
  const lp = new SharedLp(instance, solveOptions(flags));
  const { clock } = lp.instance;
  const sinceOrigin = await lp.bound();
  const found = boundOnUsersClock(sinceOrigin, clock);
  const { value, upper, gap, simple, solver, certificate, durations } = found;
  const tight = flags.tight ? tightOnUsersClock(tighten(lp.instance, sinceOrigin), clock) : undefined;
  if (flags.json) {
    const figures = {
      processors: instance.processors,
      resources,
      failureRate,
      seed,
      failures,
      lowerBound: value,
      value,
      upper,
      gap,
      simpleBound: simple,
      solver,
    };
    return printJson({
      ...figures,
      ...(tight && {
        tightBound: tight.value,
        isTightExact: tight.isExact,
        tightCertificate: certificateJson(instance, tight),
      }),
      certificate: certificateJson(instance, found),
      durations,
      attempts: instance.failures && Array.from(instance.failures, (count) => count + 1),
    });
  }
  const timeText = clockText(lp.instance, sinceOrigin.value);
  printFacts({
    "lower bound": timeText(value, BOUND_DIGITS),
    "upper value": `${timeText(upper, BOUND_DIGITS)} (of the LP behind the lower bound; ${gapText(gap)})`,
    "simple bound": `${timeText(simple)} (max of the critical path and work / m)`,
    processors: instance.processors,
    resources: capacitiesText(instance.machine),
    failures: failuresText({ failures, failureRate, seed }, flags.seed),
    solver,
    certificate:
      certificate.type === "path"
        ? "the longest path at the fastest times"
        : `a flow of total ${brief(certificate.total)}, checked`,
  });
  if (!tight) return;
  const status = tight.isExact ? "exact" : "stopped early";
  print("\n");
  printFacts({ "tight bound": `${timeText(tight.value, BOUND_DIGITS)} (of a stronger LP; certified, ${status})` });
}

/** With ids in place of numbers, so that it can be checked against the file alone. */
function certificateJson(real: Instance, { certificate }: Pick<TightBound, "certificate">): object {
  const instance = withAttemptsAsOne(real);
  const { ids, graph } = instance;
  if (certificate.type === "path") {
    const { graph: whole, lengths } = withReleaseTasks(instance);
    const fastest = [...ids.map((_, task) => instance.time(task, instance.fastestSize(task))), ...lengths];
    return { type: "path", path: criticalTasks(whole, fastest).flatMap((task) => ids[task] ?? []) };
  }
  const edges = Array.from(graph.edges(), ([from, to], edge) => ({
    from: ids[from],
    to: ids[to],
    flow: certificate.edges[edge],
  }));
  const tasks = ids.map((id, task) => ({ id, flow: certificate.tasks[task] }));
  return {
    type: certificate.type,
    total: certificate.total,
    origin: certificate.origin,
    ...(certificate.type === "flow"
      ? { theta: certificate.theta, weights: certificate.weights }
      : { arcs: certificate.arcs.map((arc) => ({ ...arc, from: ids[arc.from ?? -1], to: ids[arc.to ?? -1] })) }),
    tasks,
    edges: edges.filter(({ flow }) => flow > 0),
  };
}
