// The table of ratios. Its numbers have the digits that `allot solve` prints, and all of them as a tooltip.
import { isAtMost } from "../../../base/tolerance.js";
import { instantText } from "../../../report/text/instants.js";
import { element, type Child } from "../../../report/viewer/browser/dom.js";
import { isFault, type OpenedCase, type Result } from "../../protocol.js";
import { asSentence, swatch } from "../ui.js";
import type { Outcome } from "./runs.js";

export interface Entry {
  readonly policy: string;
  readonly isOwn: boolean;
  /** A text stands for a policy that has not run, and says why. */
  readonly outcome: Outcome | string;
  /** The result is of code that has been changed since. */
  readonly isStale?: boolean;
  /** It is chosen once all entries are known. */
  readonly colour?: string;
}

export const ratioText = (ratio: number): string => ratio.toFixed(4);

export function resultOf({ outcome }: Entry): Result | undefined {
  return typeof outcome === "string" || isFault(outcome) ? undefined : outcome;
}

function numberCell(className: string, value: number, ...content: Child[]): HTMLElement {
  return element("td", { className, title: String(value) }, ...content);
}

export function scoreboard(opened: OpenedCase, entries: readonly Entry[]): HTMLTableElement {
  const { lowerBound, viewer } = opened;
  const ratios = entries.flatMap((entry) => (entry.isStale ? [] : (resultOf(entry)?.ratio ?? [])));
  const best = Math.min(...ratios);
  const timeCell = (time: number): HTMLElement => numberCell("makespan", time, instantText(time, viewer.bound));

  const cells = (entry: Entry): HTMLElement[] => {
    const result = resultOf(entry);
    if (!result) return [element("td", { colSpan: 3, className: "why" }, reasonOf(entry))];
    const { makespan, ratio, utilization, guarantee } = result;
    const isBest = !entry.isStale && ratios.length > 1 && isAtMost(ratio, best);
    const ratioCell = numberCell("ratio", ratio, isBest ? element("strong", {}, ratioText(ratio)) : ratioText(ratio));
    if (guarantee !== null) ratioCell.title += `, and proven to be at most ${ratioText(guarantee)}`;
    return [timeCell(makespan), ratioCell, numberCell("busy", utilization, `${(100 * utilization).toFixed(1)}%`)];
  };
  const row = (entry: Entry): HTMLElement => {
    const { policy, isOwn, isStale } = entry;
    const mark = swatch((resultOf(entry) && entry.colour) ?? "transparent");
    const name = element("th", { scope: "row" }, mark, policy, " ", element("small", {}, tagsOf(entry).join(", ")));
    const className = [isOwn && "own", isStale && "stale"].filter(Boolean).join(" ");
    return element("tr", { className, attributes: { "data-policy": policy } }, name, ...cells(entry));
  };

  const titles = ["Policy", "Makespan", "Ratio", "Busy"].map((title) => element("th", { scope: "col" }, title));
  const bound = [element("th", { scope: "row" }, "LP bound"), timeCell(lowerBound), element("td", { colSpan: 2 })];
  return element(
    "table",
    { id: "ratios" },
    element("thead", {}, element("tr", {}, ...titles)),
    element("tbody", {}, ...entries.map(row)),
    element("tfoot", {}, element("tr", { id: "bound" }, ...bound)),
  );
}

/** What one must know before comparing this row with the others. */
function tagsOf(entry: Entry): string[] {
  const result = resultOf(entry);
  const tags: string[] = [];
  if (entry.isOwn) tags.push(entry.isStale ? "last good run" : "yours");
  if (result?.status === "not proven") tags.push("not proven");
  if (result && Object.keys(result.schedule.pieces).length > 0) tags.push("resizes tasks");
  return tags;
}

/** The editor's pane has the words of the user's own faults. */
function reasonOf({ outcome, isOwn }: Entry): string {
  if (typeof outcome === "string") return outcome;
  if (isOwn || !isFault(outcome)) return "no schedule";
  return `${outcome.kind === "declined" ? "Declined" : "Failed"}. ${asSentence(outcome.message)}`;
}
