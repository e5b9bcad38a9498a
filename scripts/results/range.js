// From the mean to the guarantee: the whole range of a policy's ratio on each machine size.
import { readInstance, runStudy, simulate } from "allot-sim";
import { MEASURES } from "#dist/analysis/measures";
import { describe } from "#dist/analysis/statistics";
import { groupBy } from "#dist/base/arrays";
import { sweepAxis, valueAxis } from "#dist/report/figures/axis";
import { chartSvg } from "#dist/report/figures/study-chart";
import { stylesOf } from "#dist/report/figures/style";
import { formatTable } from "#dist/report/tables/format";
import { fixed } from "#dist/report/tables/table";
import { readStudy } from "#dist/store/stored-study";
import { jansenZhangParameters } from "#dist/theory/guarantees";

const SERIES = ["guarantee", "searched worst case", "measured maximum", "measured mean"];
const markdown = (header, rows) => formatTable({ header, rows, labelColumns: 0 }, "markdown");
const share = (ratio, guarantee) => `${fixed((100 * ratio) / guarantee, 1)}%`;

/** The stored worst cases are scheduled again here, so that their ratios are checked for drift too. */
export async function rangeFiles(dir, worstCaseOf) {
  await runStudy("scenarios/machines.json", { out: dir });
  const [rows, stretchRows, points] = [[], [], SERIES.map(() => [])];
  for (const [label, runs] of groupBy(readStudy(dir).runs, (run) => String(run.processors))) {
    const m = Number(label);
    const searched = (policy) => simulate(readInstance(worstCaseOf(policy, m)), policy);
    const { mean, high, quantile, guarantee } = describe(runs, MEASURES.ratio);
    const { ratio } = await searched("jansen-zhang");
    const figures = [quantile(1), m / jansenZhangParameters(m).mu, ratio, guarantee].map((figure) => fixed(figure));
    rows.push([label, `${fixed(mean)} ± ${fixed(high - mean)}`, ...figures, share(ratio, guarantee)]);
    [guarantee, ratio, quantile(1), mean].forEach((value, series) => points[series].push([m, value]));
    const stretch = await searched("stretch");
    stretchRows.push([label, fixed(stretch.ratio), fixed(stretch.guarantee), share(stretch.ratio, stretch.guarantee)]);
  }
  const searchedColumns = ["searched worst case", "guarantee", "worst case / guarantee"];
  const text = [
    "# machines\n",
    "Rebuild with `npm run results -- worst-cases machines`. The measured columns are of `scenarios/machines.json`, and the searched instances are in `worst-cases/`.\n",
    "## jansen-zhang\n",
    markdown(["m", "measured mean", "measured maximum", "m/μ", ...searchedColumns], rows),
    "![The range of ratios](machines.svg)\n",
    "## stretch\n",
    markdown(["m", ...searchedColumns], stretchRows),
  ];
  return { "machines.md": text.join("\n"), "machines.svg": await rangeFigure(points) };
}

async function rangeFigure(points) {
  const [xs, ys] = [0, 1].map((side) => points.flat().map((point) => point[side]));
  const marks = points.flatMap((own, series) => ["line", "markers"].map((kind) => ({ kind, series, points: own })));
  const styles = stylesOf(["refined", "lepere", "greedy", "jansen-zhang"]);
  const chart = {
    panels: [{ x: { ...sweepAxis("processors m", xs), isLog: false }, marks }],
    y: valueAxis("makespan / LP bound", ys),
    series: SERIES.map((name, index) => ({ name, style: styles[index] })),
    legend: "lines",
  };
  return `${(await chartSvg(chart, { width: 420 })).svg}\n`;
}
