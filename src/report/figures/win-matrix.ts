import { pairRuns } from "../../analysis/paired.js";
import { groupBy } from "../../base/arrays.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { shorten } from "../text/escape.js";
import { Labels } from "../text/labels.js";
import { drawVegaLite, type Drawing, type Spec } from "./vega.js";

/** The share of cases in which the row's policy is strictly shorter than the column's. */
export function winMatrix({ runs, policies }: StoredStudy, words: Labels): Promise<Drawing> {
  const runsOf = groupBy(runs, ({ policy }) => policy);
  const values = policies.flatMap((name, policy) =>
    policies.slice(0, policy).flatMap((other, rival) => {
      const { wins, losses, pairs } = pairRuns(runsOf.get(other)!, runsOf.get(name)!);
      const both = [
        { policy, rival, share: wins / pairs.length },
        { policy: rival, rival: policy, share: losses / pairs.length },
      ];
      return pairs.length > 0 ? both : [];
    }),
  );
  // Names enter only as data, so that none can be taken for a field or an expression.
  const names = policies.map((name) => shorten(words.value(name), 36));
  const side = (field: string, axis: Spec = {}): Spec => ({
    field,
    type: "ordinal",
    scale: { domain: [...policies.keys()] },
    axis: {
      title: null,
      ticks: false,
      domain: false,
      labelPadding: 6,
      labelExpr: "names[datum.value]",
      labelLimit: 0,
      ...axis,
    },
  });
  const fill = {
    field: "share",
    type: "quantitative",
    scale: { domain: [0, 1], range: ["#f5f5f5", "#303030"] },
    legend: null,
  };
  return drawVegaLite({
    params: [{ name: "names", value: names }],
    width: 40 * policies.length,
    height: 24 * policies.length,
    data: { values },
    encoding: { x: side("rival", { orient: "top", labelAngle: -40, labelAlign: "left" }), y: side("policy") },
    layer: [
      { mark: { type: "rect", stroke: "white" }, encoding: { fill } },
      {
        mark: { type: "text", fontSize: 11 },
        encoding: {
          text: { field: "share", format: ".0%" },
          color: { condition: { test: "datum.share > 0.55", value: "white" }, value: "black" },
        },
      },
    ],
  });
}
