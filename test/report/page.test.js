// The report as a page: its commands, its sections, and how it looks on a phone.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createPolicy } from "#dist/index";
import { writeReport } from "#dist/report/page/page";
import { readStudy } from "#dist/store/stored-study";
import { CHROMIUM, inBrowser } from "../support/browser.js";
import { BY_HAND, studyFolder } from "../support/by-hand.js";
import { allotHere, needing, read, scratch, shell } from "../support/helpers.js";

const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true };

/** Gives each task of pair.json or one.json its best size, so it is every other policy's rival. */
const PROGRAM = `const send = (json) => require("fs").writeSync(1, JSON.stringify(json) + "\\n");
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    const { tasks } = JSON.parse(line);
    send({ allotment: tasks.map(() => (tasks.length === 1 ? 2 : 1)) });
  });`;

const unescaped = (html) => html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const allOf = (html, pattern) => Array.from(html.matchAll(pattern), ([, text]) => unescaped(text));
const commandsOf = (html) => allOf(html, /<code>(.*?)<\/code>/g);

async function reportOf(dir, options = {}) {
  await writeReport(readStudy(dir), { warn() {}, ...options });
  return read(dir, "report.html");
}

/** Figures are slow to load, so their commands run in this process. The shell still splits their words. */
async function paste(cwd, command) {
  if (command.startsWith("allot plot")) {
    const words = shell(cwd, `printf '%s\\n' ${command}`).stdout.trimEnd().split("\n");
    return allotHere(cwd, ...words.slice(1));
  }
  const { status, stderr } = shell(cwd, command);
  assert.is(status, 0, `${command}: ${stderr}`);
}

test("every command works when pasted, also where the rival is the user's program", async () => {
  const policies = ["min-area", { name: "my program", command: [process.execPath, "p.cjs"] }];
  const dir = await studyFolder({ ...BY_HAND, policies }, { "p.cjs": PROGRAM });
  const html = await reportOf(dir);
  assert.match(html, /runs the study&#39;s own code[^<]*<code>[^<]*--policy min-area --policy [^<]*--trust/);
  for (const command of commandsOf(html)) await paste(dirname(dir), command);
});

test("no command is printed that cannot work, and a moved study's have --base", async () => {
  const own = { name: "own", plan: (instance) => createPolicy("min-time").plan(instance) };
  const dir = await studyFolder({ ...BY_HAND, policies: ["min-area", own] });
  const views = (html) => commandsOf(html).filter((command) => command.startsWith("allot view"));
  const [only, ...others] = views(await reportOf(dir));
  assert.equal([only.includes("own"), only.includes("--trust"), others], [false, false, []]);

  const moved = join(scratch(), "moved");
  cpSync(dir, moved, { recursive: true });
  await paste(dirname(moved), views(await reportOf(moved, { base: dirname(dir) }))[0]);
  rmSync(join(dirname(dir), "one.json"));
  assert.equal(views(await reportOf(dir)), []);
});

test("a figure that a paper's column has no room for is given some in its command", async () => {
  const workloads = Array.from({ length: 90 }, (_, index) => ({ name: `w${index}`, file: "one.json" }));
  const dir = await studyFolder({ ...BY_HAND, policies: ["min-time"], workloads });
  const command = commandsOf(await reportOf(dir)).find((each) => each.includes("--x workload"));
  assert.match(command, "--height");
  await paste(dirname(dir), command);
});

test("around gets a figure for each axis, and only the overview, like the answer, pools the star", async () => {
  const workloads = [{ graph: { type: "chain", tasks: [2, 3] }, law: { type: "power", d: [0.5, 0.9] } }];
  const around = { processors: 4, "graph.tasks": 3, "law.d": 0.5 };
  const dir = await studyFolder({ ...BY_HAND, replicates: 2, processors: [2, 4], around, workloads });
  const html = await reportOf(dir);
  const [overview, ...others] = allOf(html, /<figcaption>(.*?)<\/figcaption>/g);
  assert.match(overview, "Taken together");
  const captions = others.join("\n");
  for (const held of ["n = 3, d = 0.5", "m = 4, d = 0.5", "m = 4, n = 3"]) assert.match(captions, `Held at ${held}.`);
  assert.not.match(captions, "Taken together");
  const boxes = commandsOf(html).find((command) => command.includes("--kind box"));
  assert.match(boxes, "--where processors=4 --where graph.tasks=3 --where law.d=0.5");
  await paste(dirname(dir), boxes);
});

test("a star without a cell at its point still has a report", async () => {
  const workloads = [
    { name: "a", graph: { type: "chain", tasks: [2, 3] }, law: { type: "power", d: [0.8, 0.9] } },
    { name: "b", graph: { type: "chain", tasks: [4, 5] }, law: { type: "power", d: [0.5, 0.6] } },
  ];
  const html = await reportOf(await studyFolder({ ...BY_HAND, around: { "graph.tasks": 2, "law.d": 0.5 }, workloads }));
  assert.match(html, "<h2>Win matrix</h2>");
  assert.not.match(html, /Not drawn|at the point</);
});

test("a file is one graph, however often noise is drawn on it", async () => {
  const html = await reportOf(await studyFolder({ ...BY_HAND, replicates: 3, noise: 0.2 }));
  assert.match(html, "12 runs on 2 graphs");
  assert.match(html, "--x policy --statistic max");
  assert.match(html, "Its p values and verdicts can differ");
});

test("each metric has its table and its comparison, and can be what the report is about", async () => {
  const files = { "m.mjs": "export default (_, { makespan }) => ({ late: makespan - 4, speed: 12 / makespan });" };
  const dir = await studyFolder({ ...BY_HAND, metrics: [{ module: "./m.mjs" }] }, files);
  const html = await reportOf(dir);
  const late = html.slice(html.indexOf("<h2>metric.late"), html.indexOf("<h2>metric.speed"));
  assert.match(late, /min-area has the lowest late: 0\.000[^]*<b>-1\.500<\/b>[^]*Paired comparison[^]*\+0\.250/);
  for (const command of commandsOf(late)) await paste(dirname(dir), command);

  const about = await reportOf(dir, { value: "speed", better: "higher" });
  assert.match(about, /"answer"><span>min-time has the highest speed: 3\.400/);
  assert.ok(readdirSync(join(dir, "figures")).includes("metric.speed-by-workload.svg"));
  assert.not.match(about, /Performance profile|<h2>metric.speed/);
});

/** In the page: what a reader would trip over. */
function faultsOfPage() {
  const { document, getComputedStyle, innerWidth } = globalThis;
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  for (const element of document.querySelectorAll("body *")) {
    const box = element.getBoundingClientRect();
    if (box.width === 0) continue;
    const { a = 1, b = 0 } = element.getScreenCTM?.() ?? {};
    const size = parseFloat(getComputedStyle(element).fontSize) * Math.hypot(a, b);
    const hasText = element.children.length === 0 && element.textContent !== "";
    if (hasText && size < 11) faults.push(`${element.textContent} has ${size} pixels`);
    if (element.tagName === "svg" && (box.left < 0 || box.right > innerWidth)) faults.push("a figure is cut off");
  }
  for (const scroller of document.querySelectorAll(".scroller")) {
    scroller.scrollLeft = scroller.scrollWidth;
    const label = scroller.querySelector("tbody th").getBoundingClientRect();
    const last = scroller.querySelector("tbody td:last-child").getBoundingClientRect();
    if (label.left < 0 || label.right > last.left + 1) faults.push("a row's label is out of view, or hides its figure");
  }
  return faults;
}

needing(
  test,
  CHROMIUM,
  "Chromium",
)("with 12 policies, figures are whole, text is legible and labels stay in view at any width", async () => {
  const policies = "jansen-zhang lepere greedy adaptive stretch cpa mcpa online min-time min-area fair equipartition";
  const workloads = [{ name: "a workload with a very long name", graph: { type: "layered", tasks: [6, 9] } }];
  const dir = await studyFolder({ replicates: 2, processors: [4, 16], policies: policies.split(" "), workloads });
  await reportOf(dir);
  const check = async (page) => {
    for (const width of [390, 360, 799, 800, 1400]) {
      await page.setViewportSize({ width, height: 844 });
      assert.equal(await page.evaluate(faultsOfPage), [], `at ${width} pixels`);
      assert.is(await page.locator("svg:visible").count(), await page.locator("figure").count());
    }
  };
  await inBrowser(join(dir, "report.html"), check, PHONE);
});

test.run();
