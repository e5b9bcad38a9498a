import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { countText } from "../../base/errors.js";
import { asNumber, fail } from "../../base/fields.js";
import { withText } from "../../formats/read-file.js";
import { toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { writeInstanceJson } from "../../formats/write.js";
import { catalogue } from "../../playground/catalogue.js";
import {
  checkCodeSize,
  DEFAULT_CHOICES,
  parseRivals,
  parseSeed,
  RANGES,
  type Choices,
} from "../../playground/choices.js";
import { checkFileSize, safeFileName } from "../../playground/instance-file.js";
import { read } from "../../playground/jobs/read.js";
import { playgroundPage } from "../../playground/page.js";
import { MOST } from "../../playground/setup.js";
import { formatOfOutput } from "../../report/outputs/destination.js";
import { addFileOptions, readOptions, type FileFlags } from "../file-input.js";
import { addExamples, repeatedOption } from "../options.js";
import { writeOutput } from "../outputs.js";
import { printFacts, warn } from "../terminal.js";

interface Flags extends FileFlags {
  readonly out: string;
  readonly policy?: string;
  readonly rival?: string[];
}

/** The other flags say how to read a file. */
const WITHOUT_FILE = ["out", "policy", "rival", "processors", "seed"];

export function define(command: Command): void {
  command
    .argument("[instance]", "a file in any format, on which the page opens (default: a generated graph)")
    .option("--out <file.html>", "the page, which needs no network and no server", "play.html")
    .option("--policy <file.mjs>", "the code that the editor first holds (default: an example)")
    .addOption(
      repeatedOption(
        "--rival <name>",
        `a built-in policy to compare with, in place of ${DEFAULT_CHOICES.rivals.join(", ")}`,
      ),
    );
  addFileOptions(command);
  addExamples(
    command,
    "allot play",
    "allot play workflow.json -m 32 --out workflow.html",
    "allot play --policy ours.mjs --rival cpa --rival refined",
  );
  command.action(play);
}

async function play(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  formatOfOutput(flags.out, "--out", ["html", "htm"]);
  if (file === undefined) refuseFileFlags(command);
  const opening = {
    processors: asNumber(flags.processors ?? DEFAULT_CHOICES.processors, "-m", RANGES.processors),
    seed: parseSeed(flags.seed ?? DEFAULT_CHOICES.seed, "--seed"),
    rivals: parseRivals(flags.rival ?? DEFAULT_CHOICES.rivals, "--rival", catalogue()),
  };
  const code = flags.policy === undefined ? undefined : codeOf(flags.policy);
  const ofFile = file === undefined ? {} : await choicesOf(file, flags);
  writeOutput(flags.out, playgroundPage({ ...opening, ...ofFile }, code));
  printFacts({ page: flags.out, "open in a browser": pathToFileURL(resolve(flags.out)).href });
}

function refuseFileFlags(command: Command): void {
  for (const option of command.options) {
    const name = option.attributeName();
    if (WITHOUT_FILE.includes(name) || command.getOptionValueSource(name) !== "cli") continue;
    fail(option.long!, "it says how to read an instance, and none is given");
  }
}

/** The code is not run here. The page shows its faults at their lines. */
function codeOf(path: string): string {
  if (!/\.m?js$/i.test(path)) {
    fail("--policy", "expected a JavaScript module that ends in .mjs or .js; for a built-in policy, use --rival");
  }
  const code = withText(path, undefined, warn, (text) => `${text}\n`);
  checkCodeSize(code, path);
  return code;
}

/** The page reads only our JSON, so the file goes into it in that form. */
async function choicesOf(path: string, flags: Flags): Promise<Pick<Choices, "file" | "processors">> {
  const options = readOptions(flags);
  const { workflow } = readWorkflow(path, options, warn);
  const processors = flags.processors ?? workflow.processors ?? DEFAULT_CHOICES.processors;
  const instance = toInstance(path, workflow, { ...options, processors });
  const counts = { tasks: instance.size, edges: instance.graph.edgeCount, processors };
  for (const what of ["tasks", "edges", "processors"] as const) {
    if (counts[what] <= MOST[what]) continue;
    fail(
      path,
      `it has ${countText(counts[what])} ${what}, and the playground takes at most ${countText(MOST[what])}; allot view takes more`,
    );
  }
  const text = [...writeInstanceJson(instance, processors, instance.machine)].join("");
  checkFileSize(`${path}, as Allot's JSON`, text.length);
  const { file } = await read({ file: { name: safeFileName(basename(path)), text } });
  return { file, processors };
}
