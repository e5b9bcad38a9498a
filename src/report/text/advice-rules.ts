// The table of `allot advise` that has each rule's threads.
import type { RuleAdvice } from "../../advice/answer.js";
import { isChanged, type Advised } from "../../advice/settings/request.js";
import { textTable } from "../tables/table.js";
import { paragraph, WIDTH } from "./advice-layout.js";
import { commonPrefix } from "./common-prefix.js";
import { printable, shorten } from "./escape.js";

/** A longer table leaves out the lightest of the rules that stay as they are. */
const MOST_ROWS = 20;
const LEAST_NAME_WIDTH = 24;
const COLUMN_GAP = 2;
const MOST_COUNTS = 6;

/** A name that is too long loses its outer workflows first, since its last part says the most. */
function fitted(name: string, width: number): string {
  const parts = name.split(":");
  for (let dropped = 1; dropped < parts.length && name.length > width; dropped++) {
    const shorter = `…:${parts.slice(dropped).join(":")}`;
    if (shorter.length <= width) return shorter;
  }
  return shorten(name.length > width ? parts.at(-1)! : name, width);
}

/** The places of the rules that run a command, unlike Snakemake's `all`. */
function workingRules({ pipeline, advice: { rules } }: Advised): number[] {
  return [...rules.keys()].filter((index) => !pipeline.rules?.get(rules[index].name)?.isTarget);
}

/** The places of the rules that the table shows: those that change, and then the heaviest. */
function rowsToShow(all: readonly Advised[]): number[] {
  const { rules } = all[0].advice;
  const weightOf = (index: number): number => rules[index].coreSeconds ?? 0;
  const byWeight = workingRules(all[0]).sort((a, b) => weightOf(b) - weightOf(a));
  const changes = (index: number): boolean => all.some(({ advice }) => isChanged(advice.rules[index]));
  const changed = byWeight.filter(changes);
  const others = byWeight.filter((index) => !changes(index));
  return [...changed, ...others].slice(0, Math.max(MOST_ROWS, changed.length));
}

/** Each rule's present count beside the advised one, with a column for each machine. */
export function rulesText(all: readonly Advised[]): string {
  const { rules, for: engine } = all[0].advice;
  const shown = rowsToShow(all);
  const prefix = commonPrefix(rules.map(({ name }) => name));
  const [noun, count] = engine === "nextflow" ? ["process", "cpus"] : ["rule", "threads"];
  const machines = all.map(({ advice }) => (all.length > 1 ? `on ${advice.processors}` : "advised"));
  const numbers = [
    ["jobs", `${count} now`, ...machines],
    ...shown.map((index) => [
      String(rules[index].jobs),
      String(rules[index].present ?? "?"),
      ...all.map(({ advice }) => advisedCell(advice.rules[index])),
    ]),
  ];
  const numbersWidth = numbers[0].reduce((sum, heading) => sum + heading.length + COLUMN_GAP, 0);
  const { bases, footnotes } = basesOf(shown.map((index) => rules[index]));
  const basisWidth = Math.max(...bases.map((basis) => basis.length)) + COLUMN_GAP;
  const nameWidth = Math.max(LEAST_NAME_WIDTH, WIDTH - numbersWidth - basisWidth);
  // An indented line would be taken for a command.
  const nameOf = (index: number): string => fitted(printable(rules[index].name.slice(prefix.length)).trim(), nameWidth);
  const table = textTable({
    header: [noun, ...numbers[0]],
    rows: shown.map((index, row) => [nameOf(index), ...numbers[row + 1]]),
    labelColumns: 1,
  });
  // The last column is text, which is set flush left.
  const lastColumn = ["speedup", ...bases];
  const lines = table
    .trimEnd()
    .split("\n")
    .map((line, row) => `${line}  ${lastColumn[row]}\n`);
  const hidden = workingRules(all[0]).length - shown.length;
  const notes = [
    ...footnotes,
    hidden > 0 ? `Not shown: ${hidden} lighter ones, which stay as they are. --json lists them all.` : undefined,
    prefix === "" ? undefined : `All names begin with ${prefix}`,
  ];
  return lines.join("") + notes.map(paragraph).join("");
}

function advisedCell(rule: RuleAdvice): string {
  return rule.present === undefined && !isChanged(rule) ? "-" : String(rule.threads);
}

/** What each count rests on. The reasons for leaving a rule alone are long and repeat, so they go below the table. */
function basesOf(rules: readonly RuleAdvice[]): { bases: string[]; footnotes: string[] } {
  const reasons = [...new Set(rules.flatMap(({ leftBecause }) => leftBecause ?? []))];
  const bases = rules.map(({ curve, measuredOn, leftBecause }) => {
    if (leftBecause !== undefined) return `left as it is (${reasons.indexOf(leftBecause) + 1})`;
    if (curve === "unknown") return "unknown";
    if (curve === "estimated") {
      return `estimated from ${measuredOn.length > 1 ? "unlike jobs" : "one run"} on ${countsText(measuredOn)}`;
    }
    return measuredOn.length > 1 ? `measured on ${countsText(measuredOn)}` : "given";
  });
  return { bases, footnotes: reasons.map((reason, index) => `(${index + 1}) Left as it is: ${reason}.`) };
}

function countsText(counts: readonly number[]): string {
  return counts.length > MOST_COUNTS ? `${counts[0]} to ${counts.at(-1)}` : counts.join(", ");
}
