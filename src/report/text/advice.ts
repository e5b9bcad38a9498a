// The answer of `allot advise`.
import { measureNextflow } from "../../advice/settings/measure-nextflow.js";
import { measureSnakemake } from "../../advice/settings/measure-snakemake.js";
import { configFlag, newConfigName } from "../../advice/settings/nextflow-command.js";
import { nextflowConfig } from "../../advice/settings/nextflow-config.js";
import { workingFolder, type Advised, type Request } from "../../advice/settings/request.js";
import { snakemakeCommands, type UsedProfile } from "../../advice/settings/snakemake-command.js";
import { plural } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import { bullet, indented, paragraph } from "./advice-layout.js";
import { rulesText } from "./advice-rules.js";
import { replayText, timesText } from "./advice-times.js";

/** The file that --out has put the settings in. */
export interface Written {
  readonly path: string;
  /** The file as a profile of Snakemake, if it is one. */
  readonly used?: UsedProfile;
}

/** `all` has the advice for each machine. The next measurement is that for the last. */
export function adviceText(all: readonly Advised[], request: Request, written?: Written): string {
  const advices = all.map(({ advice }) => advice);
  const sections = [
    replayText(advices[0]),
    rulesText(all),
    timesText(advices),
    advices[0].for === "nextflow" ? nextflowText(all, written) : snakemakeText(all, written),
    caveatsText(advices.flatMap(({ caveats }) => caveats)),
    nextText(all.at(-1)!, request, written),
  ];
  return sections.filter((section) => section !== "").join("\n");
}

function snakemakeText(all: readonly Advised[], written: Written | undefined): string {
  const { lines, notes } = snakemakeCommands(all, written?.used);
  const folder = workingFolder(all[0].pipeline);
  const where = folder === "." ? "Run it with" : `In the folder ${folder}, run it with`;
  const heading = written ? `The settings are in ${written.path}. ${where}` : where;
  return paragraph(heading) + indented(lines) + notes.map(paragraph).join("");
}

function nextflowText(all: readonly Advised[], written: Written | undefined): string {
  const notes = new Set<string>();
  let text = "";
  for (const advised of all) {
    const { pipeline, advice } = advised;
    const config = nextflowConfig(advised);
    const stem = all.length > 1 ? `threads-on-${advice.processors}` : "threads";
    const file = written?.path ?? newConfigName(pipeline, stem);
    const use = useText(configFlag(pipeline), file);
    if (written) {
      text += paragraph(`The settings are in ${file}. To use them, ${use}.`);
    } else if (config.lines.length > 0) {
      text += paragraph(`Save this as ${file}, and ${use}:`) + indented(config.lines);
    } else {
      const cores = `executor.cpus = ${advice.processors}`;
      text += paragraph(`Run it as before. The times assume ${cores}, which is the default on such a machine.`);
    }
    for (const note of config.notes) notes.add(note);
  }
  return text + [...notes].map(paragraph).join("");
}

function useText(flag: string, file: string): string {
  const place = flag === "-C" ? "after the -C of" : "at the end of";
  return `add ${shellCommand([flag, file])} ${place} your usual command`;
}

function caveatsText(caveats: readonly string[]): string {
  if (caveats.length === 0) return "";
  return paragraph("What these times leave out or assume:") + [...new Set(caveats)].map(bullet).join("");
}

function nextText(advised: Advised, request: Request, written: Written | undefined): string {
  const { next, rules, for: engine } = advised.advice;
  if (!next) {
    const knowsSpeedups = rules.some(({ curve }) => curve !== "unknown");
    return knowsSpeedups ? paragraph("No further measurement is likely to change much.") : "";
  }
  const { lines, notes } =
    engine === "nextflow" ? measureNextflow(advised, request) : measureSnakemake(advised, request, written?.used);
  const count = plural(next.threads, engine === "nextflow" ? "cpu" : "thread");
  return (
    paragraph(`Most worth measuring next: ${next.rule} on ${count}.`) + indented(lines) + paragraph(notes.join(" "))
  );
}
