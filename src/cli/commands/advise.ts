import { Option, type Command } from "commander";
import { adviserOf, type AdviceOptions } from "../../advice/advise.js";
import { ENGINES, type Engine } from "../../advice/pipeline.js";
import { rewriteConfig } from "../../advice/settings/nextflow-config.js";
import type { Advised, Request } from "../../advice/settings/request.js";
import { readProfileFile, rewriteProfile, underLimitsOf } from "../../advice/settings/snakemake-profile.js";
import type { ProfileFile, RewrittenProfile } from "../../advice/settings/snakemake-profile.js";
import { readPipeline } from "../../advice/sources/read.js";
import { asProcessors, fail } from "../../base/fields.js";
import { checkDestination, formatOfOutput } from "../../report/outputs/destination.js";
import { adviceText, type Written } from "../../report/text/advice.js";
import { writeAtomically } from "../../system/atomic.js";
import { identityOf } from "../../system/files.js";
import { addFileOptions } from "../file-input.js";
import { addExamples, COUNT, numberOption } from "../options.js";
import { print, printJson, tell, warn } from "../terminal.js";

type Flags = Omit<AdviceOptions, "processors"> & { processors?: number[]; json?: boolean; out?: string };

export function define(command: Command): void {
  const cores = (text: string, earlier: number[] = []): number[] => [
    ...earlier,
    ...text.split(",").map((each) => asProcessors(/^\d+$/.test(each) ? Number(each) : each, "-m")),
  ];
  command
    .argument("<folder-or-graph>", "a Snakemake working folder, Nextflow's pipeline_info, or a graph with --scaling")
    .addOption(new Option("-m, --processors <cores>", "the machine's cores; several give a row each").argParser(cores))
    .option("--memory <amount>", "the machine's memory, such as 64G")
    .addOption(new Option("--for <engine>", "default: told by the measurements").choices(ENGINES))
    .addOption(numberOption("--max-threads <count>", "for any rule (default: twice its largest measured count)", COUNT))
    .option("--json", "print the advice as JSON")
    .option("--out <file>", "add it to a Snakemake profile (.yaml) or a Nextflow configuration (.config)");
  addFileOptions(command, [
    "resources",
    "scaling",
    "columns",
    "timeAttribute",
    "measuredOn",
    "edges",
    "format",
    "encoding",
  ]);
  addExamples(
    command,
    "allot advise . -m 32",
    "allot advise results/pipeline_info -m 32 --out threads.config",
    "allot advise dag.dot --scaling 'benchmarks/{rule}/{sample}.tsv' --measured-on 4 -m 32 --memory 64G",
  );
  const given = recordFlags(command);
  command.action((path: string, flags: Flags) => advise({ path, flags: given }, flags));
}

/** A list that fills with the flags that have a value, as the user wrote them and in their order. */
function recordFlags(command: Command): Request["flags"] {
  const given: [string, string][] = [];
  for (const option of command.options.filter(({ required }) => required)) {
    command.on(`option:${option.name()}`, (value: string) => given.push([option.short ?? option.long!, value]));
  }
  return given;
}

async function advise(request: Request, flags: Flags): Promise<void> {
  const { out, processors: machines = [undefined] } = flags;
  const engine = out === undefined ? flags.for : checkOut(out, request, flags);
  const profile = out !== undefined && engine === "snakemake" ? readProfileFile(out) : undefined;
  const options = { ...flags, processors: undefined, for: engine };
  const measured = readPipeline(request.path, options, warn);
  if (out !== undefined && engine !== measured.engine) {
    fail("--out", `that is a file for ${engine}, and ${request.path} holds a run of ${measured.engine}`);
  }
  const pipeline = profile ? underLimitsOf(profile, measured) : measured;
  const { adviseOn } = adviserOf(pipeline, request.path, options, warn);
  const all: Advised[] = [];
  for (const cores of machines) all.push({ pipeline, advice: await adviseOn(cores) });

  const written = out === undefined ? undefined : writeSettings(out, all[0], profile);
  if (flags.json) printJson(all.length > 1 ? all.map(({ advice }) => advice) : all[0].advice);
  else print(adviceText(all, request, written));
}

/** Returns the engine that the file is for. It may be a profile that is also read, but no other input. */
function checkOut(out: string, request: Request, flags: Flags): Engine {
  const engine = formatOfOutput(out, "--out", ["yaml", "yml", "config"]) === "config" ? "nextflow" : "snakemake";
  if ((flags.for ?? engine) !== engine) fail("--out", `that is a file for ${engine}, and --for says ${flags.for}`);
  if ((flags.processors?.length ?? 1) > 1) fail("--out", "a file is for one machine, so give one -m");
  const inputs = request.flags.filter(([flag]) => flag === "--scaling" || flag === "--edges").map(([, path]) => path);
  checkDestination(out, new Set([request.path, ...inputs].map(identityOf)));
  return engine;
}

function writeSettings(path: string, advised: Advised, profile: ProfileFile | undefined): Written {
  const rewritten: RewrittenProfile = profile ? rewriteProfile(profile, advised) : rewriteConfig(path, advised);
  writeAtomically(path, rewritten.content);
  if (rewritten.changes.length > 0) tell(`${path}: changed ${rewritten.changes.join("; ")}`);
  for (const warning of rewritten.warnings) warn(warning);
  return { path, used: rewritten.used };
}
