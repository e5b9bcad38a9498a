// The viewer: one HTML file that holds its data and its script, and may load nothing.

import { sum } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { ratioToBound } from "../../base/ratio.js";
import { bundled } from "../page/bundled.js";
import { offlinePage } from "../page/html.js";
import { MOST_STRIPS } from "../schedule/resource-use.js";
import { fixed } from "../tables/table.js";
import { escapeHtml } from "../text/escape.js";
import { instantText } from "../text/instants.js";
import type { ViewedSchedule, ViewerData } from "./browser/data.js";

const STYLE = `
body { font: 14px/1.4 Helvetica, Arial, sans-serif; color: #222; background: white; margin: 0; display: grid; grid-template-columns: minmax(0, 1fr) 29rem; gap: 0 1rem; padding: 0 1rem 1rem; }
header { grid-column: 1 / -1; position: sticky; top: 0; z-index: 1; background: white; padding: 0.6rem 0; }
h1 { font-size: 1.1rem; margin: 0 0 0.4rem; }
h2 { font-size: 1rem; margin: 0.4rem 0 0.2rem; }
h1, h2, td, button { overflow-wrap: anywhere; }
small { font-weight: normal; color: #555; font-size: 0.85rem; }
.plot { position: relative; height: max(190px + var(--strips, 0px), calc((100vh - 6rem) / var(--count) - 2rem)); }
canvas { position: absolute; width: 100%; height: 100%; cursor: crosshair; touch-action: pan-y; }
aside { position: sticky; top: 5rem; align-self: start; max-height: calc(100vh - 6rem); overflow: auto; }
#details { min-height: 14rem; overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.8rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.1rem 0.3rem; text-align: right; }
td + td { white-space: nowrap; }
tr > :first-child { text-align: left; }
button { font: inherit; margin: 1px; }
[aria-pressed="true"] { background: #3a3a3a; color: white; }
dl { display: grid; grid-template-columns: auto 1fr; gap: 0 0.8rem; font-size: 0.85rem; color: #555; }
dd { margin: 0; }
@media (max-width: 60rem) { body { display: block; } aside { position: static; max-height: none; } }
@media (max-width: 60rem) and (hover: none) { body { padding-bottom: 40vh; } #details:has(h2) { position: fixed; inset: auto 0 0; z-index: 1; min-height: 0; max-height: 35vh; padding: 0 1rem; background: white; border-top: 1px solid #888; } }
@media (max-width: 30rem) { table { font-size: 0.68rem; } th, td { padding: 0.1rem 0.15rem; } td:first-child { min-width: 4.5em; } }`;

type HelpRow = readonly [term: string, meaning: string];

const MARKS: HelpRow[] = [
  ["Violet, lighter", "the picked task, and its predecessors"],
  ["Dark", "the critical chain: each task waited for the one before, as a predecessor or for its processors"],
  ["Dashed line", "the LP bound; a dotted one is the tight bound"],
  ["Strip below", "the share of processors that are busy"],
  ["Triangles", "release times"],
];

const RESOURCE_HELP: HelpRow[] = [
  [
    "Grey strips",
    `the use of each resource (the ${MOST_STRIPS} fullest, if there are more). A task on the chain may have waited for one.`,
  ],
];

const FAILURE_HELP: HelpRow[] = [
  ["Striped", "a failed attempt; a tiny one is solid red. The chain and the keys go attempt by attempt."],
  ["a", "the next attempt of the picked task, which gets a thick frame"],
];

const KEYS: HelpRow[] = [
  ["+ − 0, wheel", "zoom in, zoom out, show all"],
  ["← →, drag", "move in time"],
  ["i o, w s", "zoom and move among the processors (or Shift and the wheel)"],
  ["/", "search; Enter goes to the next match, and Esc leaves the field"],
  ["n p", "the next or previous task to start"],
  [". ,", "along the first schedule's critical chain"],
  ["[ ]", "the last predecessor, the first successor"],
  ["c", "show or hide the critical chain"],
];

function timeText(time: number, { origin, bound }: ViewerData): string {
  return instantText(origin + time, bound);
}

function section({ policy, makespan, load }: ViewedSchedule, data: ViewerData): string {
  const { origin, bound, tightBound, processors } = data;
  const ratioText = (least: number): string => fixed(ratioToBound(origin + least, origin + makespan));
  const tight = tightBound ? ` (${ratioText(tightBound)} to the tight bound)` : "";
  const work = load.reduce((total, [from, to, busy]) => total + (to - from) * busy, 0);
  const use = makespan > 0 ? `, ${fixed((100 * work) / ((origin + makespan) * processors), 1)}% busy` : "";
  const facts = `makespan ${timeText(makespan, data)}, ratio ${ratioText(bound)}${tight}${use}`;
  const name = escapeHtml(policy);
  return `<section><h2>${name} <small>${facts}</small></h2>
<div class="plot"><canvas></canvas><canvas tabindex="0" role="img" aria-label="The schedule of ${name}"></canvas></div></section>`;
}

export function viewerPage(title: string, data: ViewerData): string {
  const tight = data.tightBound ? `, tight bound ${timeText(data.tightBound, data)}` : "";
  const since = data.tickAtOrigin === data.origin ? "" : `. The axis and the details count time from ${data.origin}`;
  const failures = data.failures ? `, ${plural(sum(data.failures), "failed attempt")}` : "";
  const hasResources = data.schedules[0].resources !== undefined;
  const help = [...MARKS, ...(hasResources ? RESOURCE_HELP : []), ...(data.failures ? FAILURE_HELP : []), ...KEYS];
  const facts = `${plural(data.ids.length, "task")} on ${plural(data.processors, "processor")}${failures}, LP bound ${timeText(data.bound, data)}${tight}${since}`;
  const body = `<header>
<h1>${escapeHtml(title)} <small>${facts}</small></h1>
<input id="search" type="search" placeholder="Search for a task" aria-label="Search for a task" autocomplete="off">
<span id="matches" role="status"></span>
<button data-key="+">Zoom in</button><button data-key="-">Zoom out</button><button data-key="0">Show all</button><button id="chain" data-key="c">Critical chain</button>
<small id="range"></small>
</header>
<main>
${data.schedules.map((schedule) => section(schedule, data)).join("\n")}
</main>
<aside>
<div id="details" tabindex="-1" aria-live="polite"></div>
<dl>${help.map(([term, meaning]) => `<dt>${term}</dt><dd>${meaning}</dd>`).join("")}</dl>
</aside>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>`;
  return offlinePage(
    `${title}: Allot schedules`,
    `${STYLE}\n:root { --count: ${data.schedules.length}; }`,
    body,
    bundled("viewer.mjs"),
  );
}
