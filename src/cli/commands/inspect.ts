import type { Command } from "commander";
import { largest, sum } from "../../base/arrays.js";
import { listed, quote } from "../../base/errors.js";
import { toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { processorsNeeded } from "../../model/allowed-sizes.js";
import { expectedAttempts } from "../../model/attempts.js";
import { canFail } from "../../model/failures.js";
import { exposureOf, Instance, nameOf, perTask } from "../../model/instance.js";
import { criticalPath, depths } from "../../model/paths.js";
import { ASSUMPTIONS, assumptionWarning, violations, type Assumption } from "../../model/speedup/assumptions.js";
import { fitLaw } from "../../model/speedup/fit.js";
import { PowerLaw, type Law, type LawJson, type ScannedLaw } from "../../model/speedup/laws.js";
import { MeasuredLaw, measurementsOf } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import { brief, textTable } from "../../report/tables/table.js";
import { capacitiesText, unprovenUnder } from "../../report/text/limits.js";
import { timeFlags } from "../../workloads/coverage.js";
import { accountFacts, accountJson, firstTasksText } from "../account-output.js";
import { addFileOptions, readOptions, type FileFlags } from "../file-input.js";
import { addExamples } from "../options.js";
import { print, printFacts, printJson, warn } from "../terminal.js";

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
  addExamples(command, "allot inspect workflow.dot", "allot inspect jobs.csv --edges edges.csv");
  command.action(inspect);
}

const MOST_FITS = 20;

function inspect(file: string, flags: FileFlags & { json?: boolean }): void {
  const options = readOptions(flags);
  const found = readWorkflow(file, options, warn);
  const { workflow, format } = found;
  const { graph, timeAttribute = null } = workflow;
  const processors = flags.processors ?? workflow.processors ?? null;
  const shape = { format, tasks: graph.size, edges: graph.edgeCount, depth: largest(depths(graph)) };
  const kinds = [...new Set(workflow.kinds?.filter((kind) => kind !== undefined))];
  const kindsText = kinds.length > 0 && kinds.length < graph.size ? listed(kinds, 20) : undefined;
  if (workflow.isUntimed && options.time === undefined) {
    const none = {
      totalTime: null,
      criticalPath: null,
      timed: false,
      timeAttribute,
      processors,
      checkedUpTo: null,
      assumptions: null,
    };
    if (flags.json) return printJson({ ...shape, ...none, kinds, ...accountJson(found) });
    printFacts({
      ...shape,
      kinds: kindsText,
      times: `untimed; give ${["--time", ...timeFlags(workflow)].join(", ")} or --scaling to schedule it`,
      ...accountFacts(found),
    });
    return print(`\n${firstTasksText(workflow)}`);
  }

  const lastMeasured = (law: Law | undefined): number => (law?.mapTimes ? (law as ScannedLaw).lastSize : 0);
  const checkedUpTo =
    processors ??
    workflow.laws.reduce(
      (most, law) => Math.max(most, lastMeasured(law)),
      Math.max(ASSUMED_PROCESSORS, processorsNeeded(workflow.limits?.sizes)),
    );
  const instance = toInstance(file, workflow, { ...options, processors: checkedUpTo });
  const broken = violations(instance);
  const remark = assumptionWarning(instance);
  if (remark) warn(`${file}: ${remark}`);
  const recorded = workflow.recorded.slice();
  for (const task of workflow.missing) recorded[task] = instance.time(task, 1);
  const times = { totalTime: sum(recorded), criticalPath: criticalPath(graph, recorded) };
  const failures = canFail(instance) ? expectedFailures(instance) : undefined;
  const fits = describeFits(workflow);
  const measured = fits.length > 0 ? measuredFaults(workflow) : undefined;
  if (flags.json) {
    const assumptions = Object.fromEntries(ASSUMPTIONS.map((name) => [name, !broken[name]]));
    const data = measured && { fits, measurementsBreak: measured };
    return printJson({
      ...shape,
      ...times,
      timed: true,
      timeAttribute,
      processors,
      checkedUpTo,
      assumptions,
      kinds,
      ...data,
      ...accountJson(found),
      resources: instance.machine.resources,
      failureRate: instance.machine.failureRate,
      expectedFailures: failures,
    });
  }
  const verdicts = ASSUMPTIONS.map((name) => {
    const fault = broken[name];
    return [
      TITLES[name],
      fault
        ? `no: task ${quote(nameOf(workflow, fault.task))} at l = ${fault.l}`
        : `yes, up to ${checkedUpTo} processors`,
    ];
  });
  const anyFails = ASSUMPTIONS.some((name) => broken[name]);
  const nothing = anyFails ? "nothing; what fails above lies in times that were not measured" : "nothing";
  printFacts({
    ...shape,
    kinds: kindsText,
    "times from": timeAttribute ?? undefined,
    "total time": Number(times.totalTime.toPrecision(12)),
    "critical path": Number(times.criticalPath.toPrecision(12)),
    processors: processors ?? "not stated",
    ...accountFacts(found),
    resources: capacitiesText(instance.machine),
    "failure rate": instance.machine.failureRate,
    "expected failures": failures === undefined ? undefined : `${brief(failures)}, which the times above leave out`,
    ...Object.fromEntries(verdicts),
    "no guarantee under": unprovenUnder(instance).join(", ") || undefined,
    "the measurements break": measured && (measured.map((name) => TITLES[name]).join("; ") || nothing),
  });
  print(`\n${firstTasksText(workflow)}`);
  if (fits.length > 0) print(`\n${fitsText(fits, workflow.fits!.size > 0)}`);
}

/** Of all tasks together. One that states its failures counts with those. */
function expectedFailures(instance: Instance): number {
  const { limits, failureRate } = instance;
  const ofTask = (task: number): number =>
    limits?.failures?.[task] ?? expectedAttempts(exposureOf(instance, task, failureRate)) - 1;
  return sum(perTask(instance, ofTask));
}

type NamedFit = { name: string; law: LawJson; time: number; error: number };

/** One for each row of measurements, whether or not the tasks follow it. Of very many, the first. */
function describeFits({ ids, kinds, labels, laws }: Workflow): NamedFit[] {
  const users = new Map<Law, number[]>();
  laws.forEach((law, task) => {
    if (law?.mapTimes && (users.has(law) || users.size < 50 * MOST_FITS)) {
      users.set(law, [...(users.get(law) ?? []), task].slice(0, 2));
    }
  });
  return [...users].flatMap(([law, [task, another]]) => {
    const fit = fitLaw(measurementsOf(law)!);
    const name = (another !== undefined && kinds?.[task]) || labels?.[task] || ids[task];
    return fit ? [{ name, law: fit.law.json as LawJson, time: fit.time, error: fit.error }] : [];
  });
}

/** Holding a time over a gap breaks assumptions by itself. Straight lines of speedup break only what the points do. */
function measuredFaults(workflow: Workflow): Assumption[] {
  const laws = workflow.laws.map((law) =>
    law?.mapTimes ? new MeasuredLaw(measurementsOf(law)!, "interpolate") : new PowerLaw(0),
  );
  const widest = laws.reduce((most, law) => Math.max(most, law instanceof MeasuredLaw ? law.lastSize : 1), 1);
  const broken = violations(
    Instance.on({ ...workflow, laws, limits: undefined, scales: workflow.recorded.map(() => 1) }, widest),
  );
  return ASSUMPTIONS.filter((name) => broken[name]);
}

function fitsText(fits: readonly NamedFit[], areUsed: boolean): string {
  const rows = fits.slice(0, MOST_FITS).map(({ name, law: { type, ...parameters }, time, error }) => {
    const values = Object.entries(parameters).map(
      ([key, value]) => `${key}=${Number((value as number).toPrecision(4))}`,
    );
    return [name, `${type}:${values.join(",")}`, brief(time), `${(100 * error).toFixed(1)}%`];
  });
  const notes = [
    `The error is the root mean square over the measured sizes.${areUsed ? "" : " --between fit schedules with these laws."}`,
  ];
  if (fits.length > MOST_FITS) notes.push(`These are the first ${MOST_FITS}; --json has more.`);
  return textTable({ header: ["measured", "fitted law", "p(1)", "error"], rows, labelColumns: 2, notes });
}
