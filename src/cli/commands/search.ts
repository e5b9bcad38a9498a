import type { Command } from "commander";
import { search } from "../../analysis/search/search.js";
import { CheckError } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import { writeInstanceJson } from "../../formats/write.js";
import { simulate } from "../../library/instances.js";
import { viewOf } from "../../model/view/instance-view.js";
import { DEFAULT_SEED } from "../../workloads/seeds.js";
import {
  addExamples,
  addKnowledgeOption,
  COUNT,
  numberOption,
  processorsOption,
  type KnowledgeFlags,
} from "../options.js";
import { checkOutput, writeOutput } from "../outputs.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { addProgramOptions, loadPolicyFlag, POLICY_HELP, type ProgramFlags } from "../policy-input.js";
import { printFacts, printJson, progressBar, warn } from "../terminal.js";

interface Flags extends ProgramFlags, KnowledgeFlags {
  readonly policy: string;
  readonly against?: string;
  readonly processors: number;
  readonly seed: string;
  readonly out: string;
  readonly steps?: number;
  readonly restarts?: number;
  readonly maxTasks?: number;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .requiredOption("--policy <policy>", POLICY_HELP)
    .option("--against <policy>", "maximise the makespan against this policy's, not against the bound")
    .addOption(processorsOption("the machine's size").makeOptionMandatory())
    .requiredOption("--out <file.json>", "where the instance is saved")
    .option("--seed <seed>", "the same seed gives the same find", DEFAULT_SEED)
    .addOption(numberOption("--steps <N>", "instances to try (default: some seconds' worth)", COUNT))
    .addOption(numberOption("--restarts <N>", "random starts that share the steps", COUNT))
    .addOption(numberOption("--max-tasks <N>", "the largest instance to try", COUNT))
    .option("--json", "print JSON");
  addProgramOptions(command);
  addKnowledgeOption(command);
  addExamples(
    command,
    "allot search --policy jansen-zhang -m 8 --out worst.json",
    "allot search --policy lepere --against greedy -m 16 --out duel.json",
  );
  command.action(run);
}

async function run(flags: Flags): Promise<void> {
  const { processors, out, knowledge } = flags;
  const policy = await loadPolicyFlag(flags.policy, "--policy", flags);
  const against = flags.against ? await loadPolicyFlag(flags.against, "--against", flags) : undefined;
  formatOfOutput(out, "--out", ["json"]);
  checkOutput(out);
  const find = await search({ ...flags, policy, against, onWarning: warn, onProgress: progressBar("instances") });
  const { instance } = find;
  writeOutput(out, writeInstanceJson(instance, processors));
  const known = knowledge ? ["--knowledge", knowledge] : [];
  const replay = (name: string): string => shellCommand(["allot", "solve", out, "--policy", name, ...known]);
  if ("failure" in find) {
    throw new CheckError(
      `${find.failure.message}\n  replay: ${replay(find.failure.policy === policy.name ? flags.policy : flags.against!)}`,
    );
  }

  const { ratio, guarantee } = await simulate(viewOf(instance), policy, { knowledge });
  const [tasks, edges] = [instance.size, instance.graph.edgeCount];
  if (flags.json) {
    return printJson({
      policy: policy.name,
      against: against?.name,
      processors,
      tasks,
      edges,
      score: find.score,
      ratio,
      guarantee,
    });
  }
  printFacts({
    policy: policy.name,
    against: against && `${against.name}, whose makespan it takes ${find.score.toFixed(4)} times`,
    ratio: ratio.toFixed(4),
    guarantee:
      guarantee === null
        ? "none"
        : `${guarantee.toFixed(4)} (the find reaches ${((100 * ratio) / guarantee).toFixed(1)}%)`,
    ...{ processors, tasks, edges },
    replay: replay(flags.policy),
  });
}
