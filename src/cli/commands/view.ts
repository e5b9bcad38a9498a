import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { tighten } from "../../allotment/tight/bound.js";
import { InputError, plural, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Instance } from "../../model/instance.js";
import { printable } from "../../report/text/escape.js";
import type { Declined } from "../../report/viewer/browser/data.js";
import { viewerData, type NamedSchedule } from "../../report/viewer/content.js";
import { viewerPage } from "../../report/viewer/page.js";
import { PolicyError } from "../../scheduling/run.js";
import { addExamples, repeatedOption } from "../options.js";
import { checkOutput, writeOutput } from "../outputs.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { POLICY_HELP } from "../policy-input.js";
import { namesCase } from "../study-input.js";
import { addSubjectOptions, loadSubject, type Subject, type SubjectFlags } from "../subject.js";
import { printFacts, warn } from "../terminal.js";

interface Flags extends SubjectFlags {
  readonly policy?: string[];
  readonly out: string;
  readonly tight?: boolean;
}

const DEFAULT_POLICIES = ["jansen-zhang", "adaptive", "greedy"];
/** In all schedules together. Beyond these, a page is too large for a browser. */
const MOST_ATTEMPTS = 1_000_000;
const MOST_DEMANDS = 2_000_000;

export function define(command: Command): void {
  command
    .argument("<file>", "an instance in any format, or a study's folder")
    .addOption(
      repeatedOption("--policy <policy>", `${POLICY_HELP}; default: a study's own, or ${DEFAULT_POLICIES.join(", ")}`),
    )
    .option("--tight", "show the tight bound too")
    .requiredOption("--out <file.html>", "the page, which needs no network");
  addSubjectOptions(command);
  addExamples(
    command,
    "allot view workflow.json -m 16 --policy jansen-zhang --policy refined --out schedules.html",
    "allot view results --row 12 --out row-12.html",
  );
  command.action(view);
}

async function view(file: string, flags: Flags): Promise<void> {
  formatOfOutput(flags.out, "--out", ["html", "htm"]);
  const subject = await loadSubject(file, flags);
  const { lp, rowPolicy, studyPolicies } = subject;
  const usual = studyPolicies.length > 0 ? studyPolicies : DEFAULT_POLICIES;
  const asked = [...(rowPolicy ? [rowPolicy] : []), ...(flags.policy ?? [])];
  const names = [...new Set([...asked, ...(flags.policy ? [] : usual)])];
  checkSize(file, lp.instance, names.length);
  checkOutput(flags.out);

  const schedules: NamedSchedule[] = [];
  const declined: Declined[] = [];
  let bound = 0;
  for (const name of names) {
    try {
      const policy = await subject.policy(name);
      const run = await subject.run(policy);
      schedules.push({ policy: policy.name, schedule: run.schedule });
      bound = run.bound.value;
    } catch (error) {
      if (asked.includes(name) || !(error instanceof InputError || error instanceof PolicyError)) throw error;
      warn(`${quote(name)} is left out: ${error.message}`);
      declined.push({ policy: printable(name), reason: printable(error.message) });
    }
  }
  if (schedules.length === 0) fail(file, "no policy gave a schedule");
  const data = viewerData(lp.instance, bound, (await lp.solve()).durations, schedules);
  const tightBound = flags.tight || subject.isTight ? tighten(lp.instance, await lp.bound()).value : undefined;
  writeOutput(flags.out, viewerPage(titleOf(file, flags, subject), { ...data, tightBound, declined }));
  printFacts({ page: flags.out });
}

/** A page is passed on without its command, so it says how its runs came about. */
function titleOf(file: string, flags: Flags, { knowledge }: Subject): string {
  const parts = [
    basename(resolve(file)),
    flags.row ? `row ${flags.row}` : flags.instance,
    // A study's case has its own seed, whatever the flag says.
    flags.seed !== undefined && !namesCase(flags) && `seed ${flags.seed}`,
    knowledge === "ready" && "future hidden",
  ];
  return parts.filter(Boolean).join(", ");
}

function checkSize(file: string, { size, failures, limits }: Instance, schedules: number): void {
  let attempts = 0;
  let demands = 0;
  for (let task = 0; task < size; task++) {
    const own = 1 + (failures?.[task] ?? 0);
    attempts += own;
    demands += own * Object.keys(limits?.resources?.[task] ?? {}).length;
  }
  const refuse = (most: string): never =>
    fail(file, `a page holds ${most} in all its schedules together; allot solve --gantt draws any number`);
  if (attempts * schedules > MOST_ATTEMPTS) refuse(plural(MOST_ATTEMPTS, failures ? "attempt" : "task"));
  if (demands * schedules > MOST_DEMANDS) refuse(`${plural(MOST_DEMANDS, "demand")} for resources`);
}
