// The commands of the next measurement, for Nextflow.
import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { shellCommand } from "../../formats/text/shell.js";
import { newConfigName, nextflowCommand } from "./nextflow-command.js";
import { configLines, selectorLine, tooWide } from "./nextflow-config.js";
import { askAgain, asPath, firstFree, type Advised, type Pasted, type Request } from "./request.js";

/** The reader of a folder knows a trial by this name, and does not take its counts for the present ones. */
const TRIAL_STEM = "measure";

/** Nextflow makes this in the folder that it is started from. */
const LAUNCH_MARK = ".nextflow";

/** A graph or a timeline under a fixed name would stop the run, or replace that of the whole run. */
const NO_OTHER_REPORTS = ["dag.enabled = false", "timeline.enabled = false"];

export function measureNextflow(advised: Advised, request: Request): Pasted {
  const { pipeline, advice } = advised;
  const { rule: name, threads } = advice.next!;
  const rule = advice.rules.find((candidate) => candidate.name === name)!;
  const narrowed = tooWide(advised).filter((other) => other !== rule);
  const config = configLines(advised, [
    ...narrowed.map((other) => selectorLine(other, `cpus = ${other.threads}`)),
    // The cpus are no part of a task's hash, so -resume alone would not run it again.
    selectorLine(rule, `cpus = ${threads}; cache = false`),
  ]);

  const isFolder = statSync(request.path).isDirectory();
  // The lines are pasted where Nextflow is started, which need not be where the question was asked.
  const fromLaunch = (path: string): string => (existsSync(LAUNCH_MARK) ? asPath(path) : resolve(path));
  const folder = isFolder ? fromLaunch(dirname(pipeline.run?.file ?? join(request.path, "report"))) : ".";
  const reportOf = (trial: number): string => asPath(join(folder, `execution_report_measure-${trial}.html`));
  const traceOf = (trial: number): string => asPath(join(folder, `execution_trace_measure-${trial}.txt`));
  const trial = firstFree((number) => existsSync(reportOf(number)) || existsSync(traceOf(number)));

  const file = newConfigName(pipeline, TRIAL_STEM);
  const flags = ["-resume", "-with-report", reportOf(trial), "-with-trace", traceOf(trial)];
  const command = nextflowCommand(pipeline, file, flags);
  const ask = isFolder
    ? askAgain({ ...request, path: fromLaunch(request.path) })
    : askAgain(request, [shellCommand(["--scaling", reportOf(trial)])]);
  return {
    lines: [lineThatWrites(file, [...config, ...NO_OTHER_REPORTS]), ...command.lines, ask],
    notes: [
      "Paste this in the folder that you start Nextflow from.",
      ...command.notes,
      "It reruns that process's tasks, and all that use their results. The earlier reports stay.",
    ],
  };
}

function lineThatWrites(file: string, lines: readonly string[]): string {
  // Double quotes are easier to read around Nextflow's single ones, where the shell leaves all within them alone.
  const word = (line: string): string => (/^[\w '{}[\]:;=.-]*$/.test(line) ? `"${line}"` : shellCommand([line]));
  return `printf '%s\\n' ${lines.map((line) => word(line.trim())).join(" ")} > ${file}`;
}
