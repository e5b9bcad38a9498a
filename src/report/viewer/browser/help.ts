// What the marks mean, and what the keys do.
import { MOST_STRIPS } from "../../schedule/resource-use.js";
import type { ViewerData } from "./data.js";
import { element } from "./dom.js";

/** A row that has a condition is shown only where it holds. */
type Row = readonly [term: string, meaning: string, applies?: (data: ViewerData) => boolean];

const hasFailures = ({ failures }: ViewerData): boolean => failures !== undefined;

const MARKS: Row[] = [
  ["Violet", "the picked task; its predecessors are lighter. Where it is out of view, an arrow leads to it."],
  ["Dark", "the critical chain: each task waited for the one before, as a predecessor or for its processors"],
  [
    "Other hues",
    "a task that is drawn as several boxes has a hue of its own",
    ({ schedules }) => schedules.some(({ boxes }) => boxes.some((own) => own.length > 4)),
  ],
  ["Dashed line", "the LP bound"],
  ["Dotted line", "the tight bound", ({ tightBound }) => tightBound !== undefined],
  ["Strip below", "the share of processors that are busy"],
  [
    "Grey strips",
    `the use of each resource (the ${MOST_STRIPS} fullest, if there are more). A task on the chain may have waited for one.`,
    ({ schedules }) => schedules.some(({ resources }) => resources),
  ],
  [
    "Triangles",
    "release times. A number counts the tasks that are released from there to the next triangle.",
    ({ releases }) => releases !== undefined,
  ],
  ["Striped", "a failed attempt; a tiny one is solid red. The chain and the keys go attempt by attempt.", hasFailures],
];

const GESTURES: Row[] = [
  ["Tap", "pick a task"],
  ["Drag sideways", "move in time"],
  ["Pinch", "zoom in time; with one finger above the other, among the processors"],
];

const KEYS: Row[] = [
  ["+ − 0", "zoom in, zoom out, show all (or Ctrl and the wheel)"],
  ["← →", "move in time (or drag)"],
  ["i o w s", "zoom and move among the processors (or Shift and the wheel)"],
  ["/", "search by name or kind; Enter goes to the next match, and Esc clears the field"],
  ["n p", "the next or previous task to start, in the schedule that has the focus"],
  [". ,", "along that schedule's critical chain"],
  ["[ ]", "the last predecessor, the first successor"],
  ["a", "the next attempt of the picked task, which gets a thick frame", hasFailures],
  ["z", "zoom to the picked task"],
  ["c", "show or hide the critical chain"],
  ["Esc", "pick nothing"],
];

export class Help {
  readonly root = element("div", { className: "viewer-help" });

  show(data: ViewerData): void {
    const keysOf = (term: string): Node[] => term.split(" ").map((key) => element("kbd", {}, key));
    const list = (
      className: string,
      rows: readonly Row[],
      termOf = (term: string): (Node | string)[] => [term],
    ): Node => {
      const shown = rows.filter(([, , applies]) => applies?.(data) ?? true);
      const items = shown.flatMap(([term, meaning]) => [
        element("dt", {}, ...termOf(term)),
        element("dd", {}, meaning),
      ]);
      return element("dl", { className }, ...items);
    };
    this.root.replaceChildren(
      list("viewer-marks", MARKS),
      list("viewer-gestures", GESTURES),
      list("viewer-keys", KEYS, keysOf),
    );
  }

  /** Returns whether it is now shown. */
  toggle(): boolean {
    this.root.hidden = !this.root.hidden;
    return !this.root.hidden;
  }
}
