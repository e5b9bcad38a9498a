import { readdirSync } from "node:fs";
import { join } from "node:path";

import { parse } from "csv-parse/sync";
import { SaxesParser } from "saxes";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { performanceProfile } from "#dist/analysis/profile";
import { CHROMIUM, inBrowser } from "../support/browser.js";
import { allot, allotOk, close, needing, read, readCsv, scratch } from "../support/helpers.js";
import { SMALL } from "../support/studies.js";

const NAMES = ["a_b 100% & c", '</text><script>alert("1")</script>', "=1+1 {\\input} $x^2$ #~ μé日"];
const policies = ["jansen-zhang", "lepere", "greedy"].map((type, index) => ({ type, name: NAMES[index] }));
const workloads = [
  { ...SMALL.workloads[0], name: "[w]_1 | 5%" },
  { name: "__proto__", graph: { type: "chain", tasks: 5 } },
];

let dir;
test.before(() => {
  dir = scratch({ "s.json": { ...SMALL, name: "<i>study</i>", policies, workloads } });
  allotOk(dir, "run", "s.json", "--out", "out");
  allotOk(dir, "report", "out");
});
const table = (...args) => allotOk(dir, "table", "out", ...args);

test("a table's cells are the summary's, and its CSV holds no formula", () => {
  const [header, first] = parse(table("--format", "csv"));
  const [cell] = readCsv(dir, "out/summary.csv");
  assert.equal(header.slice(0, 6), [
    "workload",
    "graph.tasks",
    "processors",
    NAMES[0],
    `${NAMES[0]} ci_low`,
    `${NAMES[0]} ci_high`,
  ]);
  ["mean", "ci_low", "ci_high"].forEach((name, index) => close(Number(first[3 + index]), Number(cell[name])));
  assert.ok(header.includes(`'${NAMES[2]}`));
});

test("the best of a row is bold, and the guarantee stands beside the maximum", () => {
  const maxima = NAMES.map((_, policy) =>
    Math.max(
      ...readCsv(dir, "out/runs.csv")
        .filter((row, index) => index % 3 === policy && row.processors === "4")
        .map((row) => row.ratio),
    ),
  );
  const cells = maxima.map((max, index) => max.toFixed(3) + [" (2.667)", " (4.000)", ""][index]);
  const line = table("--rows", "processors", "--statistic", "max", "--guarantee", "--format", "markdown").split(
    "\n",
  )[2];
  assert.is(line.replaceAll("**", ""), `| 4 | ${cells.join(" | ")} |`);
  assert.match(line, `**${cells[maxima.indexOf(Math.min(...maxima))]}**`);
  assert.match(allot(dir, "table", "out", "--rows", "workload", "--columns", "m").stderr, /would mix policies/);
  assert.match(allot(dir, "table", "out", "--rows", "procesors").stderr, /did you mean "processors"/);
});

test("a performance profile worked by hand", () => {
  const runs = [
    ["x", 1, 2],
    ["y", 6, 3],
    ["z", 5, null],
  ].flatMap(([instance, ...makespans]) =>
    makespans.map((makespan, i) => ({ case: instance, policy: "ab"[i], makespan })),
  );
  const steps = performanceProfile(runs, ["a", "b"]).map((profile) =>
    profile.map(({ factor, share }) => `${3 * share} within ${factor}`),
  );
  assert.equal(steps, [
    ["2 within 1", "3 within 2"],
    ["1 within 1", "2 within 2"],
  ]);
});

test("each figure is well-formed SVG in which names are text", () => {
  const names = readdirSync(join(dir, "out/figures")).sort();
  const ratios = ["graph.tasks", "processors", "workload"].map((name) => `ratio-by-${name}`);
  assert.equal(
    names,
    [
      "distribution",
      "maximum-by-processors",
      "overview",
      "performance-profile",
      "ranks",
      ...ratios,
      "win-matrix",
      "worst-case-1",
      "worst-case-2",
      "worst-case-3",
    ].map((name) => `${name}.svg`),
  );
  for (const name of names) {
    const [parser, texts] = [new SaxesParser(), []];
    parser.on("opentag", (tag) => assert.is.not(tag.name, "script"));
    parser.on("text", (text) => texts.push(text));
    parser.write(read(dir, "out/figures", name)).close();
    if (!name.startsWith("worst")) {
      assert.equal(
        NAMES.filter((policy) => texts.includes(policy)),
        NAMES,
        name,
      );
    }
  }
});

needing(
  test,
  CHROMIUM,
  "Chromium",
)("the report opens offline, with its figures and no error", () =>
  inBrowser(join(dir, "out/report.html"), async (page) => {
    assert.equal((await page.locator("h2").allTextContents()).slice(0, 4), [
      "Mean ratio of each policy",
      "By workload and machine",
      "Significance",
      "Run times",
    ]);
    assert.is(await page.evaluate("document.documentElement.scrollWidth > innerWidth"), false);
    assert.is(await page.locator("h1").innerText(), "<i>study</i>");
    assert.is(await page.locator("figure svg:visible").count(), 12);
    const clipped = await page.locator("svg:visible text").evaluateAll((labels) =>
      labels.flatMap((label) => {
        const [inner, outer] = [label.getBoundingClientRect(), label.ownerSVGElement.getBoundingClientRect()];
        const isInside =
          inner.left >= outer.left &&
          inner.right <= outer.right &&
          inner.top >= outer.top &&
          inner.bottom <= outer.bottom;
        return isInside ? [] : [label.textContent];
      }),
    );
    assert.equal(clipped, []);
  }),
);

needing(
  test,
  CHROMIUM,
  "Chromium",
)("with 20 policies the answer comes first, and nothing wraps or spills on a phone", () => {
  const many = Array.from({ length: 20 }, (_, index) => ({
    type: "jansen-zhang",
    mu: index + 1,
    name: `policy number ${index}`,
  }));
  const dir = scratch({ "s.json": { ...SMALL, replicates: 3, processors: 32, policies: many } });
  allotOk(dir, "run", "s.json", "--out", "out");
  allotOk(dir, "report", "out");
  return inBrowser(join(dir, "out/report.html"), async (page) => {
    for (const width of [1400, 375]) {
      await page.setViewportSize({ width, height: 700 });
      const boxes = (selector) =>
        page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
      assert.is(await page.evaluate("document.documentElement.scrollWidth > innerWidth"), false, `at ${width}`);
      assert.ok((await boxes(".answer"))[0].bottom < 700);
      assert.ok(
        (await boxes("td")).every(({ height }) => height < 90),
        "a row has few lines",
      );
      assert.ok(
        (await boxes("figure svg text")).every(
          ({ width, height }) => Math.max(width, height) === 0 || Math.max(width, height) >= 6,
        ),
        "text is legible",
      );
    }
  });
});

test("beside better stands the p of the fall", () => {
  const named = (type) => ({ ...SMALL, processors: 16, policies: [{ type, name: "mine" }] });
  const dir = scratch({ "a.json": named("min-area"), "b.json": named("jansen-zhang") });
  for (const name of "ab") allotOk(dir, "run", `${name}.json`, "--out", name);
  assert.match(allotOk(dir, "compare", "a", "b"), /<0\.0001 +better/);
  const [row] = parse(allotOk(dir, "compare", "a", "b", "--format", "csv"), { columns: true });
  assert.ok(row.p > 0.99 && row.p_better < 0.0001);
});

test("a policy called constructor, and a NUL or a newline in a name, break nothing", () => {
  const names = ["constructor", "a\0b", "c\nd"];
  const named = policies.map(({ type }, index) => ({ type, name: names[index] }));
  const dir = scratch({
    "s.json": { ...SMALL, policies: named, workloads: [{ name: "w\0", graph: { type: "chain", tasks: 3 } }] },
  });
  for (const words of [
    "run s.json --out out",
    "run s.json --out out",
    "report out",
    "view out --row 2 --out v.html",
    "plot out --out f.pdf",
  ]) {
    allotOk(dir, ...words.split(" "));
  }
  assert.equal(
    readCsv(dir, "out/runs.csv")
      .slice(0, 3)
      .map(({ policy }) => policy),
    ["constructor", "a\ufffdb", "c\nd"],
  );
  assert.is(read(dir, "out/report.html").match(/class="wide"/g).length, 10);
  assert.match(allotOk(dir, "table", "out", "--format", "markdown"), "| workload | m | constructor | a\ufffdb | c d |");
});

test.run();
