import { pairRuns } from "../../analysis/paired.js";
import { groupBy, largest } from "../../base/arrays.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { shorten } from "../text/escape.js";
import { Labels } from "../text/labels.js";
import { INK } from "./chart.js";
import { fontWidth } from "./font.js";
import { rectangle, type Shape, type Sketch } from "./sketch.js";
import { tint } from "./style.js";

const [CELL_WIDTH, CELL_HEIGHT] = [26, 15];

/** The share of cases in which the row's policy is strictly shorter than the column's. */
export function winMatrix({ runs, policies }: StoredStudy, words: Labels): Sketch {
  const runsOf = groupBy(runs, ({ policy }) => policy);
  const names = policies.map((name) => shorten(words.value(name), 36));
  const margin = largest(names.map((name) => fontWidth(name, INK.font))) + 8;
  const shapes = names.flatMap((text, index): Shape[] => [
    { text, x: margin - 4, y: margin + (index + 0.5) * CELL_HEIGHT, align: "right" },
    { text, x: margin + (index + 0.5) * CELL_WIDTH, y: margin - 4, align: "left", isUpright: true },
  ]);
  const cell = (row: number, column: number, share: number): void => {
    const [x, y] = [margin + column * CELL_WIDTH, margin + row * CELL_HEIGHT];
    shapes.push(
      rectangle(x, y, x + CELL_WIDTH, y + CELL_HEIGHT, {
        fill: tint("#303030", 0.05 + 0.95 * share),
        stroke: "#ffffff",
      }),
      {
        text: `${Math.round(100 * share)}%`,
        x: x + CELL_WIDTH / 2,
        y: y + CELL_HEIGHT / 2,
        colour: share > 0.55 ? "#ffffff" : "#000000",
      },
    );
  };
  policies.forEach((name, policy) => {
    for (let rival = 0; rival < policy; rival++) {
      const { wins, losses, pairs } = pairRuns(runsOf.get(policies[rival])!, runsOf.get(name)!);
      if (pairs.length === 0) continue;
      cell(policy, rival, wins / pairs.length);
      cell(rival, policy, losses / pairs.length);
    }
  });
  return { width: margin + names.length * CELL_WIDTH + 2, height: margin + names.length * CELL_HEIGHT + 2, shapes };
}
