import type { Command } from "commander";
import { statSync } from "node:fs";
import { SharedLp } from "../../allotment/bound.js";
import { explain } from "../../analysis/explain.js";
import { onFile, writeAtomically } from "../../formats/text/files.js";
import { InputError, quote } from "../../model/errors.js";
import type { Policy } from "../../scheduling/policy.js";
import { PolicyError, runPolicy } from "../../scheduling/run.js";
import { describeRun, type SimulationResult } from "../../policies/simulate.js";
import { TwoPhasePolicy } from "../../scheduling/two-phase.js";
import { explanationText } from "../../report/explanation.js";
import { ganttChart } from "../../report/gantt.js";
import { brief, textTable } from "../../report/table.js";
import { writeTrace } from "../../report/trace.js";
import { shellCommand } from "../../study/shell.js";
import { addFileOptions, loadInstance, type FileFlags } from "../file-input.js";
import { addExamples, addSolverOptions, solveOptions, type SolverFlags } from "../options.js";
import { loadPolicyFlag, POLICY_HELP } from "../policy-input.js";
import { addCaseOptions, loadCase, namesCase, type CaseFlags } from "../study-input.js";
import { gapText, print, printFacts, printJson } from "../terminal.js";

interface Flags extends FileFlags, SolverFlags, CaseFlags {
  readonly policy?: string;
  readonly json?: boolean;
  readonly gantt?: string;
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
    .option("--gantt <file.svg>", "draw processors against time")
    .option("--trace <file.json>", "write a Chrome trace, which Perfetto opens")
    .option("--explain", "walk through the two phases and the proof's lemmas");
  addSolverOptions(command);
  addFileOptions(command);
  addCaseOptions(command);
  addExamples(
    command,
    "allot solve workflow.json -m 16 --law power:0.7 --gantt schedule.svg",
    "allot solve results --row 1 --explain",
  );
  command.action(solve);
}

async function load(file: string, flags: Flags): Promise<{ policy: Policy; real: SharedLp; estimated: SharedLp }> {
  if (!namesCase(flags)) {
    if (onFile(file, () => statSync(file)).isDirectory()) {
      throw new InputError(`${file}: it is a folder; for a study's case, give --row or --instance`);
    }
    const policy = await loadPolicyFlag(flags.policy ?? DEFAULT_POLICY, "--policy");
    const real = new SharedLp(loadInstance(file, flags), solveOptions(flags));
    return { policy, real, estimated: real };
  }
  const found = loadCase(file, flags, true);
  const name = flags.policy ?? found.policy ?? DEFAULT_POLICY;
  const policy = (await found.replayer.policy(name)) ?? (await loadPolicyFlag(name, "--policy"));
  const { solver, gap } = found.replayer.plan.scenario;
  const real = new SharedLp(found.real, solveOptions({ solver, gap, ...flags }));
  return { policy, real, estimated: real.forEstimates(found.estimated) };
}

async function solve(file: string, flags: Flags): Promise<void> {
  const { policy, real, estimated } = await load(file, flags);
  const { instance } = real;
  const twoPhase = policy instanceof TwoPhasePolicy && estimated === real ? policy : undefined;
  if (flags.explain && !twoPhase) {
    throw new InputError(
      `--explain needs a two-phase policy such as jansen-zhang or lepere, without noise; this is ${quote(policy.name)}`,
    );
  }
  const run = await runPolicy(policy, real, { estimated }).catch((error) => {
    if (error instanceof PolicyError) {
      error.message += `\n  replay: ${shellCommand(["allot", ...process.argv.slice(2)])}`;
    }
    throw error;
  });
  const explanation = flags.explain ? await explain(twoPhase!, real, run.schedule) : undefined;
  const title = run.proven === false ? `${policy.name} (not proven)` : policy.name;
  if (flags.gantt) {
    writeAtomically(
      flags.gantt,
      await ganttChart(instance, run.schedule, { policy: title, bound: run.bound.value, explanation }),
    );
  }
  if (flags.trace) writeAtomically(flags.trace, writeTrace(instance, run.schedule, title));

  const result = describeRun(policy.name, instance, run);
  if (flags.json) return printJson({ ...result, ...(run.proven === false && { status: "not proven" }), explanation });
  printResult(result);
  print(`\n${explanation ? explanationText(instance, explanation) : scheduleText(result)}`);
}

function printResult(result: SimulationResult): void {
  const { policy, processors, tasks, makespan, lowerBound, gap, solver, ratio, guarantee, utilization, proven } =
    result;
  const proof = proven ? " (proven optimal)" : " (not proven: the best found within the budget)";
  printFacts({
    policy,
    tasks: tasks.length,
    processors,
    makespan: brief(makespan) + (proven === undefined ? "" : proof),
    "lower bound": `${brief(lowerBound)} (${solver}, certified, ${gapText(gap)})`,
    ratio: ratio.toFixed(4),
    guarantee: guarantee?.toFixed(4) ?? "none",
    utilization: `${(100 * utilization).toFixed(1)}%`,
  });
}

function scheduleText({ tasks }: SimulationResult): string {
  if (tasks.length > MOST_LISTED) return "--json prints the schedule, and --gantt draws it.\n";
  const rows = tasks
    .toSorted((a, b) => a.start - b.start)
    .map(({ id, start, finish, processors }) => [id, ...[start, finish, processors].map(brief)]);
  return textTable({ header: ["task", "start", "finish", "processors"], rows, labelColumns: 1 });
}
