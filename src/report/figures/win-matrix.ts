import { pairRuns } from "../../analysis/paired.js";
import { groupBy, largest } from "../../base/arrays.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { Labels } from "../text/labels.js";
import { fontWidth } from "./font.js";
import { Lettering, LINE, paragraph } from "./lettering.js";
import { rectangle, type Shape, type Sketch } from "./sketch.js";
import { tint } from "./style.js";

const CELL = { width: 26, height: 15 };
const NAME_ROOM = 150;
/** The share of a narrow page that names may take. */
const NAME_SHARE = 0.42;
/** Above this share, a cell is so dark that its text is white. */
const DARK = 0.63;
const PADDING = 4;
const EDGE = 2;

const lettering = new Lettering(fontWidth);

/**
 * The share of cases in which the row's policy is strictly shorter than the column's. Where the columns do not fit
 * `width`, they come in blocks, one below the other.
 */
export function winMatrix(study: StoredStudy, words: Labels, width = Infinity): Sketch {
  const shares = winShares(study);
  const room = Math.min(NAME_ROOM, NAME_SHARE * width);
  const names = study.policies.map((name) => lettering.wrap(words.value(name), room));
  const margin = lettering.widest(names.flat()) + 2 * PADDING;
  const nameHeight = largest(names.map(({ length }) => length)) * LINE + EDGE;
  const cellWidth = Math.max(CELL.width, nameHeight);
  const cellHeight = Math.max(CELL.height, nameHeight);
  const mostColumns = Math.max(1, Math.floor((width - margin - EDGE) / cellWidth));
  const blocks = Math.max(1, Math.ceil(names.length / mostColumns));
  const columns = Math.ceil(names.length / blocks);

  const shapes: Shape[] = [];
  let top = 0;
  for (let first = 0; first < names.length; first += columns) {
    const heads = names.slice(first, first + columns);
    top += lettering.widest(heads.flat()) + 2 * PADDING;
    heads.forEach((lines, column) => {
      const x = margin + (column + 0.5) * cellWidth;
      shapes.push(...paragraph(lines, { x, y: top - PADDING, align: "left", isUpright: true }));
    });
    names.forEach((lines, row) => {
      const y = top + row * cellHeight;
      shapes.push(...paragraph(lines, { x: margin - PADDING, y: y + cellHeight / 2, align: "right" }));
      shares[row].slice(first, first + columns).forEach((share, column) => {
        if (share !== undefined) shapes.push(...cell(share, margin + column * cellWidth, y, cellWidth, cellHeight));
      });
    });
    top += names.length * cellHeight + EDGE;
  }
  return { width: margin + columns * cellWidth + EDGE, height: top, shapes };
}

/** By row and column. Undefined where the two have no case in common, and on the diagonal. */
function winShares({ runs, policies }: StoredStudy): (number | undefined)[][] {
  const runsOf = groupBy(runs, ({ policy }) => policy);
  const shares = policies.map(() => new Array<number | undefined>(policies.length).fill(undefined));
  policies.forEach((name, policy) => {
    for (let rival = 0; rival < policy; rival++) {
      const { wins, losses, pairs } = pairRuns(runsOf.get(policies[rival])!, runsOf.get(name)!);
      if (pairs.length === 0) continue;
      shares[policy][rival] = wins / pairs.length;
      shares[rival][policy] = losses / pairs.length;
    }
  });
  return shares;
}

function cell(share: number, x: number, y: number, width: number, height: number): Shape[] {
  const look = { fill: tint("#303030", 0.05 + 0.95 * share), stroke: "#ffffff" };
  const colour = share > DARK ? "#ffffff" : "#000000";
  return [
    rectangle(x, y, x + width, y + height, look),
    { text: `${Math.round(100 * share)}%`, x: x + width / 2, y: y + height / 2, colour },
  ];
}
