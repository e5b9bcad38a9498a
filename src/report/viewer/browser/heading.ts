// The line above a schedule.
import { sum } from "../../../base/arrays.js";
import { ratioTo } from "../../../base/ratio.js";
import { instantText } from "../../text/instants.js";
import type { ViewedSchedule, ViewerData } from "./data.js";
import { element } from "./dom.js";

/** A narrow line drops them from the end. */
function factsOf({ makespan, load }: ViewedSchedule, data: ViewerData, ratioDigits: number): string[] {
  const { origin, bound, tightBound, processors } = data;
  const end = origin + makespan;
  const ratioText = (least: number): string => ratioTo(origin + least, end).toFixed(ratioDigits);
  const work = sum(load.map(([from, to, busy]) => (to - from) * busy));
  const facts = [`ratio ${ratioText(bound)}`];
  if (tightBound) facts.push(`(${ratioText(tightBound)} to the tight bound)`);
  facts.push(`makespan ${instantText(end, bound)}`);
  if (makespan > 0) facts.push(`${((100 * work) / (end * processors)).toFixed(1)}% busy`);
  return facts;
}

export function headingOf(schedule: ViewedSchedule, data: ViewerData, isCompact: boolean): (Node | string)[] {
  const { policy, colour, remark } = schedule;
  const swatch = element("span", { className: "viewer-swatch" });
  swatch.style.backgroundColor = colour;
  const name = element("span", { className: "viewer-name", title: policy }, swatch, policy);
  const remarks = remark ? [element("small", { className: "viewer-remark" }, remark)] : [];
  // The playground prints the same ratio in its table, with four decimals.
  const facts = factsOf(schedule, data, isCompact ? 4 : 3).map((fact) => element("small", {}, fact));
  // The spaces are for those who copy the line, or have it read out.
  return [name, ...[...remarks, ...facts].flatMap((part) => [" ", part])];
}
