// What figures show of many policies, of designs and of metrics, and how they are laid out.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { performanceProfile } from "#dist/analysis/profile";
import { fractionOn } from "#dist/report/figures/axis";
import { straysAmong } from "#dist/report/figures/crowd";
import { fontWidth } from "#dist/report/figures/font";
import { layOut } from "#dist/report/figures/layout";
import { studyChart } from "#dist/report/figures/study-chart";
import { axisOfValues, clipped } from "#dist/report/figures/range";
import { winMatrix } from "#dist/report/figures/win-matrix";
import { Labels } from "#dist/report/text/labels";
import { readStudy } from "#dist/store/stored-study";
import { allotOk, close, read, readCsv, refuses, scratch } from "../support/helpers.js";

const LONG = "two-phase rounding with the longest path first";
const TWELVE = ["lepere", "greedy", "stretch", "cpa", "mcpa", "online", "min-time", "min-area", "fair", "lpa"];
/** Student's t for 2 degrees of freedom, at 97.5%. */
const T = 4.302652729749464;

const file = (processors, time) => ({ processors, tasks: [{ id: "a", times: [time] }] });
const dir = scratch({
  "many.json": {
    replicates: 3,
    processors: [4, 16, 256],
    policies: [...TWELVE, { type: "jansen-zhang", name: LONG, rho: [0, 1] }],
    workloads: [{ graph: { type: ["layered", "in-tree"], tasks: 12 }, law: { type: "power", d: 0.9 } }],
  },
  "around.json": {
    replicates: 3,
    paired: true,
    processors: [4, 16, 64],
    policies: ["jansen-zhang", "greedy", "min-area"],
    metrics: [{ module: "./metrics.mjs" }],
    around: { processors: 16, "graph.tasks": 10, "law.d": 0.5 },
    workloads: [{ graph: { type: "layered", tasks: [6, 10] }, law: { type: "power", d: [0.5, 0.9] } }],
    outputs: [{ out: "bare.svg", show: "none", "relative-to": "greedy", statistic: "geomean" }],
  },
  "metrics.mjs": `export default ({ processors }, { ratio }) =>
    ({ gapped: processors === 16 ? 0 : ratio, signed: ratio - 1.3 });`,
  "own.json": { processors: "own", policies: ["greedy"], workloads: [{ file: "a.json" }, { file: "b.json" }] },
  "a.json": file(2, 1),
  "b.json": file(8, 2),
});

let many, around, rows;
function ran(name) {
  allotOk(dir, "run", `${name}.json`, "--out", name);
  return readStudy(join(dir, name));
}
test.before(() => {
  many = ran("many");
  around = ran("around");
  rows = readCsv(dir, "around/runs.csv");
});

const marksOf = ({ panels }, kind) => panels.flatMap(({ marks }) => marks.filter((mark) => mark.kind === kind));
const pointsOf = (chart, kind, series) => marksOf(chart, kind).find((mark) => mark.series === series).points;
const captionOf = (study, options) => studyChart(study, options).notes.join(" ");
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
/** The three replicates of one cell of the study `around`. */
function cell(policy, column, own = {}) {
  const wanted = Object.entries({ policy, processors: 16, "graph.tasks": 10, "law.d": 0.5, ...own });
  const found = rows.filter((row) => wanted.every(([name, value]) => row[name] === String(value)));
  assert.is(found.length, 3);
  return found.map((row) => Number(row[column]));
}

test("five lines have bands, and more have them only on request", () => {
  const bands = (options) => marksOf(studyChart(many, options), "band").length;
  const five = TWELVE.slice(0, 5);
  assert.equal([bands({ policies: five }), bands({ policies: five, show: "none" })], [5, 0]);
  assert.equal([bands({ policies: TWELVE.slice(0, 6) }), bands({}), bands({ show: "interval" })], [0, 0, 12]);
  assert.match(captionOf(many, {}), /^The mean makespan \/ LP bound\. The intervals are left out, since 12 bands/);
  assert.not.match(captionOf(many, { show: "none" }), /interval/);
  assert.is(marksOf(studyChart(many, { x: "workload" }), "bar").length, 24);
  assert.is(marksOf(studyChart(many, { x: "workload", show: "none" }), "bar").length, 0);
});

test("each of many lines has its name at its end, and a close-up leaves out the stray one", () => {
  const chart = studyChart(many, { policies: TWELVE });
  const { frames, captions } = layOut(chart, { width: 241 }, fontWidth);
  const closeUp = frames[1];
  const lines = closeUp.panel.marks.filter(({ kind }) => kind === "line");
  const fromTop = lines.sort((a, b) => b.points.at(-1)[1] - a.points.at(-1)[1]).map(({ series }) => TWELVE[series]);
  const names = captions.filter(({ x }) => x > closeUp.left + closeUp.width).sort((a, b) => a.y - b.y);
  assert.equal(
    names.map(({ text }) => text),
    ["min-area", ...fromTop],
  );
  assert.is(fromTop.length, 9);
  assert.ok(captions.some(({ text }) => text === "Enlarged, without min-area:"));
  assert.is(studyChart(many, { yRange: [1, 40] }).closeUp, undefined);
});

test("a figure that is too low for that has a legend in the order of the lines", () => {
  const chart = studyChart(many, { policies: TWELVE });
  const { frames, captions } = layOut(chart, { width: 241, height: 120 }, fontWidth);
  const endOf = (name) => pointsOf(chart, "line", TWELVE.indexOf(name)).at(-1)[1];
  const legend = captions.filter(({ text }) => TWELVE.includes(text)).sort((a, b) => a.x - b.x || a.y - b.y);
  assert.is(frames.length, 1);
  assert.equal(
    legend.map(({ text }) => endOf(text)),
    TWELVE.map(endOf).sort((a, b) => b - a),
  );
});

test("a name that would be shortened at a line's end is whole in a legend", () => {
  const name = "OneWordThatIsTooLongForTheMargin";
  const { captions } = layOut(studyChart(many, { labels: [`cpa=${name}`] }), { width: 241 }, fontWidth);
  assert.ok(captions.some(({ text }) => text === name));
});

test("strays are the few lines that squeeze the others, above or below", () => {
  const strays = (...levels) => straysAmong(new Map(levels.map((level, series) => [series, [level]])));
  assert.equal(strays(0, 0.05, 0.1, 0.15, 0.2, 1), [5]);
  assert.equal(strays(0, 0.8, 0.85, 0.9, 0.95, 1), [0]);
  assert.equal(strays(0, 0.05, 0.1, 0.15, 0.98, 1), [5, 4]);
  assert.equal(strays(0, 0.2, 0.4, 0.6, 0.8, 1), []);
  assert.equal(strays(0, 0, 0, 0, 0, 1), []);
});

/** All text lies on the page, none lies on other text, and none is shortened. */
function assertLegible(texts, { width, height }, message) {
  const boxes = texts.map(({ text, x, y, align, isUpright }) => {
    const length = fontWidth(text, 8);
    const before = { left: 0, right: length }[align] ?? length / 2;
    const box = isUpright
      ? [x - 4, y + before - length, x + 4, y + before]
      : [x - before, y - 4, x - before + length, y + 4];
    assert.ok(box[0] >= 0 && box[1] >= 0 && box[2] <= width && box[3] <= height, `${message}: ${text} sticks out`);
    assert.not.match(text, "…", `${message}: ${text}`);
    return box;
  });
  for (const [index, a] of boxes.entries()) {
    const covered = boxes.slice(0, index).some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]);
    assert.not(covered, `${message}: ${texts[index].text} covers other text`);
  }
}

test("every kind is whole at the width of a phone, with long names", () => {
  const kinds = ["line", "box", "profile", "tradeoff"];
  const scatter = { kind: "scatter", policies: [`${LONG} rho=0`], against: "greedy" };
  const all = [...kinds.flatMap((kind) => [{ kind }, { kind, facet: "workload" }]), { kind: "ranks" }, scatter];
  for (const options of [...all, { x: "workload" }, { kind: "profile", facet: "instance" }]) {
    const layout = layOut(studyChart(many, options), { width: 240, isScrolled: true }, fontWidth);
    assertLegible(layout.captions, layout, JSON.stringify(options));
  }
  const matrix = winMatrix(many, new Labels(many), 240);
  const texts = matrix.shapes.filter((shape) => "text" in shape);
  assert.ok(matrix.width <= 240);
  assert.is(texts.filter(({ text }) => text.endsWith("%")).length, 12 * 11);
  assertLegible(texts, matrix, "the win matrix");
});

test("names are shortened where there is no room to wrap them", () => {
  const chart = studyChart(many, { policies: [LONG], labels: [`${LONG} rho=0=${LONG}, ${LONG}, ${LONG}`] });
  const isShortened = (height) => layOut(chart, { width: 241, height }, fontWidth).captions[0].text.includes("…");
  assert.equal([isShortened(150), isShortened(90)], [false, true]);
});

test("a band of three replicates stays at or above a ratio of 1, and its axis nearly so", () => {
  const options = { policies: ["min-area", "greedy"], facet: "workload" };
  const uncut = readCsv(dir, "many/summary.csv").filter(({ policy }) => options.policies.includes(policy));
  assert.ok(uncut.some((row) => Number(row.ci_low) < 0.9));
  const chart = studyChart(many, options);
  assert.is(Math.min(...marksOf(chart, "band").flatMap(({ points }) => points.map(([, y]) => y))), 1);
  assert.ok(chart.y.isLog && chart.y.domain[0] > 0.8);
});

test("an interval that reaches 0 does not drag a logarithmic axis", () => {
  const upright = (kind, ...values) => ({ kind, series: 0, points: values.map((value) => [0.5, value]) });
  const marks = [upright("markers", 3, 30), upright("bar", 0.001, 6)];
  const y = axisOfValues("", marks, 1, {});
  assert.ok(y.isLog && y.domain[0] > 0.8 && y.domain[0] < 1);
  const chart = clipped({ panels: [{ x: { isLog: false, domain: [0, 1] }, marks }], y, notes: [] });
  assert.equal(pointsOf(chart, "bar", 0), upright("bar", y.domain[0], 6).points);
  assert.equal(chart.notes, ["Some intervals reach outside the range that is shown."]);
  assert.not(axisOfValues("", [upright("markers", 3, 4), upright("bar", 0.001, 6)], 1, {}).isLog);
});

test("a caption claims no interval where there is none", () => {
  const caption = captionOf(many, { policies: ["greedy"], facet: "instance" });
  assert.match(caption, /^The mean makespan \/ LP bound\. Each point has one sample, and so no interval\./);
});

test("a geometric mean of ratios to a baseline has the interval of the logarithms, and a line at 1", () => {
  const chart = studyChart(around, { relativeTo: "greedy", statistic: "geomean", policies: ["min-area"] });
  const [own, base] = ["min-area", "greedy"].map((policy) => cell(policy, "makespan", { processors: 4 }));
  const logs = own.map((makespan, index) => Math.log(makespan / base[index]));
  const reach = T * Math.sqrt(mean(logs.map((each) => (each - mean(logs)) ** 2)) / 2);
  const band = pointsOf(chart, "band", 0);
  close(pointsOf(chart, "line", 0)[0][1], Math.exp(mean(logs)));
  close(band[0][1], Math.exp(mean(logs) - reach), 1e-7);
  close(band.at(-1)[1], Math.exp(mean(logs) + reach), 1e-7);
  assert.equal(
    pointsOf(chart, "stroke", 1),
    chart.panels[0].x.domain.map((x) => [x, 1]),
  );
});

test("boxes, scatters and tradeoffs mark the baseline too, and other kinds refuse one", async () => {
  const guides = (options) => {
    const chart = studyChart(around, { relativeTo: "greedy", policies: ["min-area"], ...options });
    return marksOf(chart, "stroke").filter(({ series }) => chart.series[series].name === "").length;
  };
  const choices = [{ kind: "box" }, { kind: "tradeoff" }, { kind: "scatter", against: "jansen-zhang" }];
  assert.equal([...choices, { yRange: [2, 3] }].map(guides), [1, 1, 2, 0]);
  for (const [options, cause] of [
    [{ kind: "ranks" }, /--relative-to goes with --kind line or box or scatter or tradeoff/],
    [{ kind: "profile" }, /--relative-to goes with/],
    [{ guarantee: true }, /cannot go with --relative-to/],
    [{ statistic: "max", show: "interval" }, /max has no interval/],
    [{ kind: "box", show: "none" }, /--show goes with --kind line or tradeoff/],
    [{ value: "gapped", where: { m: [16] } }, /no run has a value .* the value of greedy is 0 or negative/],
  ]) {
    await refuses(() => guides(options), cause);
  }
});

test("a scenario's figure takes the same options", () => {
  const svg = read(dir, "bare.svg");
  assert.match(svg, "relative to greedy");
  assert.not.match(svg, "fill-opacity");
});

test("a figure over one axis of around holds the others at the point", () => {
  for (const [x, own, held] of [
    ["m", { processors: 4 }, "n = 10, d = 0.5"],
    ["tasks", { "graph.tasks": 6 }, "m = 16, d = 0.5"],
    ["law.d", {}, "m = 16, n = 10"],
  ]) {
    const chart = studyChart(around, { x });
    close(pointsOf(chart, "line", 1)[0][1], mean(cell("greedy", "ratio", own)));
    assert.match(chart.notes.join(" "), `Held at ${held}.`);
    assert.not.match(chart.notes.join(" "), "Taken together");
  }
  assert.match(captionOf(around, { kind: "profile", facet: "d" }), "Held at m = 16, n = 10.");
});

test("with two axes of around, a lone point stands where it does in the whole panel", () => {
  const { panels, notes } = studyChart(around, { facet: "d" });
  assert.equal(panels[1].x, panels[0].x);
  assert.match(notes.join(), "runs at only one value of m");
  assert.match(captionOf(around, { facet: ["d", "n"] }), "An empty panel");
  assert.not.match(captionOf(many, { facet: "workload" }), /only one value|empty/);
});

test("no line joins files that each have their own machine", () => {
  const chart = studyChart(ran("own"), {});
  assert.equal([marksOf(chart, "line").length, marksOf(chart, "markers").length], [0, 2]);
});

test("every kind says what it pools and what was chosen", () => {
  for (const kind of ["line", "box", "profile", "scatter", "ranks", "tradeoff"]) {
    const options = { kind, where: { m: [4, 16] }, ...(kind === "scatter" && { policies: ["cpa"], against: "fair" }) };
    assert.match(captionOf(many, options), /Only m = 4 or 16\. Taken together: .* values of workload/, kind);
  }
});

test("a zero on a logarithmic axis breaks the line, and the caption says so", () => {
  const chart = studyChart(around, { value: "gapped", logY: true, policies: ["greedy"] });
  assert.equal(
    marksOf(chart, "line").map(({ points }) => points.map(([x]) => x)),
    [[4], [64]],
  );
  assert.is(marksOf(chart, "bar").length, 2);
  assert.match(chart.notes.join(), "Values of 0 or less have no place on a logarithmic axis");
});

test("a metric may be negative in every kind but a profile", async () => {
  assert.ok(rows.some((row) => row["metric.signed"] < 0));
  close(pointsOf(studyChart(around, { value: "signed" }), "line", 0)[1][1], mean(cell("jansen-zhang", "ratio")) - 1.3);
  for (const options of [{ kind: "box" }, { kind: "tradeoff" }, { kind: "scatter", against: "min-area" }]) {
    const chart = studyChart(around, { value: "signed", policies: ["jansen-zhang"], ...options });
    assert.ok((chart.y.isCategorical ? chart.panels[0].x : chart.y).domain[0] < 0, options.kind);
    assert.not.match(chart.notes.join(), "outside");
  }
  const last = (better) => studyChart(around, { kind: "ranks", value: "signed", better }).y.ticks[2].text;
  assert.equal([last(undefined), last("higher")], ["min-area", "jansen-zhang"]);
  assert.match(captionOf(around, { kind: "ranks", value: "signed" }), "Lower values count as better.");
  await refuses(() => studyChart(around, { kind: "profile", value: "signed" }), /needs values of 0 or more/);
});

test("a profile of a metric, worked by hand with zeros and a missing value", () => {
  const values = { a: [2, 0, 0, null], b: [6, 0, 5, 4] };
  const runs = Object.entries(values).flatMap(([policy, own]) =>
    own.map((value, i) => ({ policy, case: `${i}`, value })),
  );
  const profile = (higherIsBetter) =>
    performanceProfile(runs, ["a", "b"], { of: ({ value }) => value, higherIsBetter }).map((steps) =>
      steps.map(({ factor, share }) => `${share} at ${factor}`).join(", "),
    );
  assert.equal(profile(false), ["0.75 at 1", "0.5 at 1, 0.75 at 3"]);
  assert.equal(profile(true), ["0.25 at 1, 0.5 at 3", "1 at 1"]);
});

test("a scatter's two axes are one under any range, so that its diagonal is true", () => {
  for (const range of [{ logY: true }, { yRange: [1, 1.5] }]) {
    const chart = studyChart(around, { kind: "scatter", policies: ["greedy"], against: "jansen-zhang", ...range });
    assert.is(fractionOn(chart.panels[0].x, 1.2), fractionOn(chart.y, 1.2));
    assert.equal(
      marksOf(chart, "line")[0].points,
      chart.y.domain.map((end) => [end, end]),
    );
  }
});

test("an --x that a kind cannot use beside --facet is not dropped in silence", () => {
  for (const kind of [{ kind: "profile" }, { kind: "tradeoff" }, { kind: "scatter", policies: ["greedy", "cpa"] }]) {
    assert.match(captionOf(many, { ...kind, x: "m", facet: "workload" }), "--x m is not used");
    assert.not.match(captionOf(many, { ...kind, x: "m", facet: "processors" }), "not used");
    assert.not.match(captionOf(many, { ...kind, x: "m" }), "not used");
  }
});

test("a profile says what becomes of zeros, in either direction", () => {
  const caption = (better) => captionOf(around, { kind: "profile", value: "gapped", better });
  assert.match(caption("lower"), "Where the best value is 0, only");
  assert.match(caption("higher"), "Nor is a run with the value 0");
});

test("ranks have a ruler as long as the critical difference, where that decides", () => {
  const chart = studyChart(many, { kind: "ranks", policies: ["min-time", "min-area"] });
  // For two policies it is the normal quantile over the root of the number of graphs.
  close(marksOf(chart, "stroke")[0].points.at(-1)[0], 1 + 1.959964 / Math.sqrt(6), 1e-5);
  assert.is(chart.y.ticks.at(-1).text, "critical difference");
  assert.match(chart.notes.join(" "), "The ranks are 1.00 for min-time, 2.00 for min-area.");
  assert.equal(marksOf(studyChart(around, { kind: "ranks", value: "lower_bound" }), "stroke"), []);
});

test.run();
