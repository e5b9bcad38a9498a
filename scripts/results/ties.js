// How far the order among equal priorities moves one instance's ratio.
import { runStudy } from "allot-sim";
import { groupBy } from "#dist/base/arrays";
import { formatTable } from "#dist/report/tables/format";
import { readStudy } from "#dist/store/stored-study";

export async function tiesFiles(dir) {
  await runStudy("scenarios/ties.json", { out: dir });
  const percent = (value) => `${(100 * value).toFixed(1)}%`;
  const groups = groupBy(readStudy(dir).runs, ({ workload, policy }) => `${workload}|${policy.split(" ")[0]}`);
  const rows = [...groups].map(([key, runs]) => {
    const spreads = [...groupBy(runs, (run) => run.case).values()]
      .map((orders) => orders.map(({ ratio }) => ratio))
      .map((ratios) => Math.max(...ratios) / Math.min(...ratios) - 1);
    return [...key.split("|"), percent(spreads.reduce((a, b) => a + b) / spreads.length), percent(Math.max(...spreads))];
  });
  const intro = "Rebuild with `npm run results -- ties`. The spread of an instance is its worst ratio over its best, less 1, among ten random orders of ties.";
  const table = formatTable({ header: ["workload", "policy", "mean spread", "greatest"], rows, labelColumns: 2 }, "markdown");
  return { "ties.md": `# ties\n\n${intro}\n\n${table}` };
}
