// From the mean to the guarantee: the whole range of jansen-zhang's ratio on each machine size.
import { readInstance, runStudy, simulate } from "allot-sim";
import { describe } from "#dist/analysis/measures";
import { groupBy } from "#dist/analysis/factors";
import { readStudy } from "#dist/store/stored-study";
import { policyStyle, quantity, toSvg } from "#dist/report/plot";
import { fixed, formatTable } from "#dist/report/tables/table";
import { jansenZhangParameters } from "#dist/theory/guarantees";

const SERIES = ["guarantee", "searched worst case", "measured maximum", "measured mean"];

/** The stored worst cases are scheduled again here, so that their ratios are checked for drift too. */
export async function rangeFiles(dir, worstCaseOf) {
  await runStudy("scenarios/machines.json", { out: dir });
  const [rows, values] = [[], []];
  for (const [label, runs] of groupBy(readStudy(dir).runs, (run) => String(run.processors))) {
    const m = Number(label);
    const { mean, high, quantile, guarantee } = describe(runs);
    const { ratio } = await simulate(readInstance(worstCaseOf(m)), "jansen-zhang");
    const figures = [quantile(1), m / jansenZhangParameters(m).mu, ratio, guarantee].map((figure) => fixed(figure));
    rows.push([label, `${fixed(mean)} ± ${fixed(high - mean)}`, ...figures, `${fixed((100 * ratio) / guarantee, 1)}%`]);
    values.push(...[guarantee, ratio, quantile(1), mean].map((value, policy) => ({ m, policy, value })));
  }
  const header = ["m", "measured mean", "measured maximum", "m/μ", "searched worst case", "guarantee", "worst case / guarantee"];
  const { color, shape } = policyStyle(SERIES);
  const svg = await toSvg({
    title: "jansen-zhang, from its mean to its guarantee",
    width: 520,
    height: 280,
    data: { values },
    encoding: { x: quantity("m", "processors", { scale: { domain: [1, 34], nice: false } }), y: quantity("value", "makespan / LP bound"), color },
    layer: [{ mark: { type: "line", strokeWidth: 1.5 } }, { mark: { type: "point", filled: true, opacity: 1 }, encoding: { shape } }],
  });
  const intro = "Rebuild with `npm run results -- worst-cases machines`. The measured columns are of `scenarios/machines.json`, and the searched instances are in `worst-cases/`.";
  const table = formatTable({ header, rows, labelColumns: 0 }, "markdown");
  return { "machines.md": `# machines\n\n${intro}\n\n${table}\n![The range of ratios](machines.svg)\n`, "machines.svg": `${svg}\n` };
}
