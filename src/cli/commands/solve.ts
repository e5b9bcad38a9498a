import type { Command } from "commander";
import { explainStretch } from "../../analysis/explain-stretch.js";
import { explain } from "../../analysis/explain.js";
import { InputError, quote } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import { originRemark } from "../../model/origin.js";
import { StretchPolicy } from "../../policies/proven/stretch.js";
import { describeRun, type ScheduledTask, type SimulationResult } from "../../policies/simulate.js";
import { explanationText, stretchText } from "../../report/schedule/explanation.js";
import { writeTrace } from "../../report/schedule/trace.js";
import { brief, textTable } from "../../report/tables/table.js";
import { clockText, type TimeText } from "../../report/text/instants.js";
import { capacitiesText, failuresText, unprovenUnder } from "../../report/text/limits.js";
import { PolicyError } from "../../scheduling/run.js";
import { TwoPhasePolicy } from "../../scheduling/two-phase.js";
import { nameInColumn } from "../../store/metric-columns.js";
import type { MetricValues } from "../../store/records.js";
import { MetricError } from "../../study/measure.js";
import { addExamples, lengthOption } from "../options.js";
import { checkOutput, writeOutput } from "../outputs.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { POLICY_HELP } from "../policy-input.js";
import { addSubjectOptions, loadSubject, type Subject, type SubjectFlags } from "../subject.js";
import { gapText, print, printFacts, printJson, tell, warn } from "../terminal.js";

interface Flags extends SubjectFlags {
  readonly policy?: string;
  readonly json?: boolean;
  readonly gantt?: string;
  readonly width?: number;
  readonly trace?: string;
  readonly explain?: boolean;
}

const DEFAULT_POLICY = "jansen-zhang";
const MOST_LISTED = 50;

export function define(command: Command): void {
  command
    .argument("<file>", "an instance in any format, or a study's folder")
    .option("--policy <policy>", `${POLICY_HELP} (default ${DEFAULT_POLICY})`)
    .option("--json", "print the result and the whole schedule as JSON")
    .option("--gantt <file>", "draw processors against time, as .svg, .pdf, .png or .tex")
    .addOption(lengthOption("--width <length>", "of the Gantt chart, in cm, mm, in or pt (default 17cm)"))
    .option("--trace <file.json>", "write a Chrome trace, which Perfetto opens")
    .option("--explain", "walk through the two phases and the proof's lemmas");
  addSubjectOptions(command);
  addExamples(
    command,
    "allot solve workflow.json -m 16 --law power:0.7 --gantt schedule.svg",
    "allot solve results --row 1 --explain",
  );
  command.action(solve);
}

async function solve(file: string, flags: Flags): Promise<void> {
  const picture =
    flags.gantt === undefined ? undefined : formatOfOutput(flags.gantt, "--gantt", ["svg", "pdf", "png", "tex"]);
  if (flags.trace !== undefined) formatOfOutput(flags.trace, "--trace", ["json"]);
  const subject = await loadSubject(file, flags);
  const policy = await subject.policy(flags.policy ?? subject.rowPolicy ?? DEFAULT_POLICY);
  for (const output of [flags.gantt, flags.trace]) if (output) checkOutput(output);
  const { instance } = subject.lp;
  const twoPhase = policy instanceof TwoPhasePolicy && !subject.isUncertain ? policy : undefined;
  if (flags.explain && !twoPhase && !(policy instanceof StretchPolicy && !subject.isUncertain)) {
    throw new InputError(
      `--explain needs stretch or a two-phase policy such as jansen-zhang or lepere, without noise or failures; this is ${quote(policy.name)}`,
    );
  }
  const run = await subject.run(policy).catch((error) => {
    if (error instanceof PolicyError) {
      error.message += `\n  replay: ${shellCommand(["allot", ...process.argv.slice(2)])}`;
    }
    throw error;
  });
  const explanation = flags.explain && twoPhase ? await explain(twoPhase, subject.lp, run.schedule) : undefined;
  const levels = flags.explain && !twoPhase ? await explainStretch(subject.lp) : undefined;
  const title = run.proven === false ? `${policy.name} (not proven)` : policy.name;
  if (picture) {
    const { ganttChart } = await import("../../report/schedule/gantt.js");
    const { sketchFile } = await import("../../report/figures/picture.js");
    const sketch = ganttChart(instance, run.schedule, {
      width: flags.width,
      format: picture,
      policy: policy.name,
      title,
      bound: run.bound.value,
      explanation,
    });
    writeOutput(flags.gantt!, await sketchFile(sketch, picture, warn));
  }
  if (flags.trace) writeOutput(flags.trace, writeTrace(instance, run.schedule, title));

  const result = describeRun(policy.name, run, subject.seed);
  const metrics = await subject.measure?.(policy, run).catch(tellFailure);
  const { origin } = instance.clock;
  if (flags.json) {
    const walk = explanation ?? levels;
    return printJson({
      ...result,
      ...(run.proven === false && { status: "not proven" }),
      metrics: metrics && byName(metrics),
      explanation: walk && origin > 0 ? { origin, ...walk } : walk,
    });
  }
  const timeText = clockText(instance, run.schedule.makespan);
  printResult(result, subject, flags, timeText, metrics);
  const distant = originRemark(instance, run.bound.value);
  if (distant) tell(distant);
  const unproven = unprovenUnder(instance);
  if (unproven.length > 0 && policy.guarantee) tell(`no guarantee is proven under ${unproven.join(", ")}`);
  if (!flags.policy && !subject.rowPolicy && result.ratio > 1.005) {
    tell(`${DEFAULT_POLICY} is the paper's algorithm; --policy refined mostly finds a shorter schedule`);
  }
  if (flags.explain && origin > 0) {
    print(`\nFrom here on, times count from ${origin}, when the first task can start.\n`);
  }
  if (levels) return print(`\n${stretchText(levels, run.schedule.makespan)}`);
  print(`\n${explanation ? explanationText(instance, explanation) : scheduleText(result, timeText)}`);
}

/** The schedule is printed all the same, since it is what a metric that fails was given. */
function tellFailure(error: unknown): undefined {
  if (!(error instanceof MetricError)) throw error;
  tell(`error: ${error.message}`);
  process.exitCode = 1;
}

function byName(metrics: MetricValues): Record<string, number> {
  return Object.fromEntries(Object.entries(metrics).map(([column, value]) => [nameInColumn(column), value]));
}

function printResult(
  result: SimulationResult,
  subject: Subject,
  flags: Flags,
  timeText: TimeText,
  metrics?: MetricValues,
): void {
  const { policy, processors, tasks, makespan, lowerBound, gap, solver, ratio, guarantee, utilization, proven } =
    result;
  const doubt = subject.isUncertain
    ? "it had to plan without knowing the noise or the failures"
    : "the best found within the budget";
  const proof = proven ? " (proven optimal)" : ` (not proven: ${doubt})`;
  printFacts({
    policy,
    knowledge: subject.knowledge === "ready" ? "only the tasks that were ready" : undefined,
    tasks: tasks.length,
    processors,
    resources: capacitiesText(result),
    makespan: timeText(makespan) + (proven === undefined ? "" : proof),
    "lower bound": `${timeText(lowerBound)} (${solver}, certified, ${gapText(gap)})`,
    ratio: ratio.toFixed(4),
    guarantee: guarantee?.toFixed(4) ?? "none",
    utilization: `${(100 * utilization).toFixed(1)}%`,
    resizes: result.resizes,
    failures: failuresText(result, flags.seed),
    "flow time":
      result.meanFlowTime === undefined
        ? undefined
        : `${brief(result.meanFlowTime)} on average, and at most ${brief(result.maxFlowTime!)}`,
    ...metrics,
  });
}

function scheduleText({ tasks, failures = 0 }: SimulationResult, timeText: TimeText): string {
  if (tasks.length + failures > MOST_LISTED) return "--json prints the schedule, and --gantt draws it.\n";
  const rows = tasks
    .flatMap(attemptRows)
    .sort((a, b) => a.start - b.start)
    .map(({ name, start, finish, sizes }) => [name, timeText(start), timeText(finish), sizes]);
  return textTable({ header: ["task", "start", "finish", "processors"], rows, labelColumns: 1 });
}

/** One row for a task that never failed. */
function attemptRows(task: ScheduledTask): { name: string; start: number; finish: number; sizes: string }[] {
  const { id, label = id, segments, attempts = [task] } = task;
  const left = [...(segments ?? attempts)];
  return attempts.map(({ start, finish }, index) => {
    const isLast = index === attempts.length - 1;
    const count = isLast ? left.length : 1 + left.findIndex((segment) => segment.finish === finish);
    const own = left.splice(0, count);
    return { name: isLast ? label : `${label} (failed)`, start, finish, sizes: sizesText(own) };
  });
}

function sizesText(segments: readonly { start: number; finish: number; processors: number }[]): string {
  const followsPause = (index: number): boolean => index > 0 && segments[index].start > segments[index - 1].finish;
  return segments.map(({ processors }, index) => `${followsPause(index) ? "pause → " : ""}${processors}`).join(" → ");
}
