// A rule with a `message:` logs that in place of its name, threads and files. The Snakefile may tell whose it is.
import type { LoggedJob } from "../../../formats/snakemake-log/log.js";
import type { Run } from "./runs.js";
import type { Snakefile } from "./snakefile.js";

/** Gives the jobs with a message their rule, and their threads if the log's table of jobs has those. */
export function withRulesNamed(run: Run, snakefile: Snakefile): Run {
  if (run.jobs.every(({ rule }) => rule !== undefined)) return run;
  const { planned } = run.header;
  const logged = new Set(run.jobs.filter(({ message }) => message === undefined).map(({ rule }) => rule));
  const unaccounted = [...planned.keys()].filter((rule) => !logged.has(rule));
  const templates = [...snakefile.rules].flatMap(([rule, scanned]) =>
    scanned?.message === undefined || logged.has(rule) ? [] : [{ rule, pieces: piecesOf(scanned.message) }],
  );
  const hasCheckpoint = run.jobs.some(({ isCheckpoint }) => isCheckpoint);
  const possible = templates.filter(({ rule }) => hasCheckpoint || planned.size === 0 || planned.has(rule));
  const ruleOf = (message: string): string | undefined => {
    if (unaccounted.length === 1 && !hasCheckpoint) return unaccounted[0];
    const fitting = possible.filter(({ pieces }) => fits(pieces, message));
    return fitting.length === 1 ? fitting[0].rule : undefined;
  };
  const named = (job: LoggedJob): LoggedJob => {
    const rule = job.rule ?? ruleOf(job.message!);
    return { ...job, rule, threads: job.threads ?? planned.get(rule ?? "")?.threads };
  };
  return { ...run, jobs: run.jobs.map(named) };
}

/** The fixed text around a message's placeholders. */
function piecesOf(template: string): string[] {
  const oneLine = template.replace(/(\\[nt\n]|\s)+/g, " ");
  return oneLine.split(/\{[^{}]*\}/).map((piece) => piece.trim());
}

function fits(pieces: readonly string[], message: string): boolean {
  if (pieces.length === 1) return message === pieces[0];
  if (!message.startsWith(pieces[0]) || pieces.join("") === "") return false;
  let at = 0;
  for (const piece of pieces) {
    const found = message.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return message.endsWith(pieces.at(-1)!);
}
