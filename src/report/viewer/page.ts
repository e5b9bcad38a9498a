// The page of `allot view`: one HTML file that holds its data and its script, and may load nothing.

import { sum } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { ratioToBound } from "../../base/ratio.js";
import { bundled } from "../page/bundled.js";
import { dataScript, offlinePage } from "../page/html.js";
import { escapeHtml } from "../text/escape.js";
import { instantText } from "../text/instants.js";
import type { ViewerData } from "./browser/data.js";

/** The page divides by the tight bound too. If a schedule beats it, no page is better than a wrong ratio. */
function checkTightBound({ origin, tightBound, schedules }: ViewerData): void {
  if (!tightBound) return;
  for (const { makespan } of schedules) ratioToBound(origin + tightBound, origin + makespan, "the tight bound");
}

function factsOf(data: ViewerData): string {
  const timeText = (time: number): string => instantText(data.origin + time, data.bound);
  const machine = `${plural(data.ids.length, "task")} on ${plural(data.processors, "processor")}`;
  const failures = data.failures ? `, ${plural(sum(data.failures), "failed attempt")}` : "";
  const tight = data.tightBound ? `, tight bound ${timeText(data.tightBound)}` : "";
  return `${machine}${failures}, LP bound ${timeText(data.bound)}${tight}`;
}

export function viewerPage(title: string, data: ViewerData): string {
  checkTightBound(data);
  const body = `<header><h1>${escapeHtml(title)} <small>${factsOf(data)}</small></h1></header>
<main></main>
${dataScript("data", data)}`;
  return offlinePage(`${title}: Allot schedules`, bundled("viewer.css"), body, bundled("viewer.mjs"));
}
