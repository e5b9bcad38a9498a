// The task graphs of well-known algorithms. Their times are drawn like any other graph's.
import { InputError } from "../base/errors.js";
import { logTo, pow } from "../base/math/pow.js";
import type { Generator } from "./generator.js";

type Tile = readonly [row: number, column: number];

/** Calls `add` for each task in turn, with the tile that it updates and those that it reads. */
type Steps = (tiles: number, add: (kind: string, updated: Tile, ...read: Tile[]) => void) => void;

/** Each task comes after the last writers of its tiles. */
function tiled(names: string[], count: (tiles: number) => number, steps: Steps): Generator<{ tiles: number }> {
  return {
    parameters: TILES,
    size: ({ tiles }) => withEdges(count(tiles), 3),
    kinds: {
      names,
      of({ tiles }) {
        const kinds: string[] = [];
        steps(tiles, (kind) => kinds.push(kind));
        return kinds;
      },
    },
    connect({ tiles }, edges) {
      const writer = new Int32Array(tiles * tiles).fill(-1);
      let task = 0;
      steps(tiles, (_, updated, ...read) => {
        for (const [row, column] of [updated, ...read]) {
          if (writer[row * tiles + column] >= 0) edges.add(writer[row * tiles + column], task);
        }
        writer[updated[0] * tiles + updated[1]] = task++;
      });
    },
  };
}

const TILES = { tiles: { min: 1, integer: true } };

const withEdges = (tasks: number, perTask: number): { tasks: number; edges: number } => ({
  tasks,
  edges: perTask * tasks,
});

/** Tiled Cholesky factorisation. */
export const cholesky = tiled(
  ["potrf", "trsm", "syrk", "gemm"],
  (tiles) => (tiles * (tiles + 1) * (tiles + 2)) / 6,
  (tiles, add) => {
    for (let k = 0; k < tiles; k++) {
      add("potrf", [k, k]);
      for (let i = k + 1; i < tiles; i++) add("trsm", [i, k], [k, k]);
      for (let i = k + 1; i < tiles; i++) {
        for (let j = k + 1; j <= i; j++) add(i === j ? "syrk" : "gemm", [i, j], [i, k], [j, k]);
      }
    }
  },
);

/** Tiled LU factorisation without pivoting. */
export const lu = tiled(
  ["getrf", "trsm", "gemm"],
  (tiles) => (tiles * (tiles + 1) * (2 * tiles + 1)) / 6,
  (tiles, add) => {
    for (let k = 0; k < tiles; k++) {
      add("getrf", [k, k]);
      for (let i = k + 1; i < tiles; i++) {
        add("trsm", [i, k], [k, k]);
        add("trsm", [k, i], [k, k]);
      }
      for (let i = k + 1; i < tiles; i++) {
        for (let j = k + 1; j < tiles; j++) add("gemm", [i, j], [i, k], [k, j]);
      }
    }
  },
);

/** The recursive FFT: a binary tree of calls, then log₂(points) levels of butterflies. */
export const fft: Generator<{ points: number }> = {
  parameters: { points: { min: 2, integer: true } },
  size({ points }) {
    const levels = Math.round(logTo(2, points));
    if (pow(2, levels) !== points) throw new InputError(`"points" must be a power of two, not ${points}`);
    return withEdges(2 * points - 1 + points * levels, 2);
  },
  connect({ points }, edges) {
    for (let call = 1; call < 2 * points - 1; call++) edges.add((call - 1) >> 1, call);
    for (let stride = 1, above = points - 1; stride < points; stride *= 2, above += points) {
      for (let i = 0; i < points; i++) {
        edges.add(above + i, above + points + i);
        edges.add(above + (i ^ stride), above + points + i);
      }
    }
  },
};

/** For each of the seven products, whether its factor from A, and from B, is a sum of two quadrants. */
const SUMS = ["AB", "A", "B", "B", "A", "AB", "AB"];

/** Strassen's multiplication. One level is 10 additions, 7 products and 8 more additions; each product recurses. */
export const strassen: Generator<{ levels: number }> = {
  parameters: { levels: { min: 1, max: 100, integer: true, default: 1 } },
  size: ({ levels }) => withEdges(4 * Math.round(pow(7, levels)) - 3, 4),
  connect({ levels }, edges) {
    let count = 0;
    /** A matrix is the list of tasks that must finish before it can be read. */
    const add = (...inputs: number[][]): number[] => {
      for (const input of inputs.flat()) edges.add(input, count);
      return [count++];
    };
    const multiply = (level: number, a: number[], b: number[]): number[] => {
      if (level === 0) return add(a, b);
      const [m1, m2, m3, m4, m5, m6, m7] = SUMS.map((sums) =>
        multiply(level - 1, sums.includes("A") ? add(a) : a, sums.includes("B") ? add(b) : b),
      );
      return [add(add(m1, m4), add(m5, m7)), add(m3, m5), add(m2, m4), add(add(m1, m2), add(m3, m6))].flat();
    };
    multiply(levels, [], []);
  },
};
