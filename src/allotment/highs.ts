// The program on HiGHS: dual simplex, with one bounded column for each segment of each curve.
import type { Highs, ModelData } from "highs";
import { platform } from "#platform";
import { sum } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { check } from "./certificate.js";
import { simpleBound, type Program } from "./program.js";
import type { Claim, Flow, Solver } from "./solver.js";

/** HiGHS runs in WebAssembly, which gives it 2 GB. */
const MOST_COLUMNS = 3_000_000;

/** Its tolerances are absolute, so the optimum is brought near this value. */
const TARGET = 1e4;

export const HIGHS_OPTIONS = { output_flag: false, solver: "simplex", simplex_strategy: 1, presolve: "off" };

let loaded: Promise<Highs> | undefined;

/** Outside Node it must be asked for. `need` says what it is wanted for, and begins the error. */
export function requireHighs(need: string): void {
  if (platform.loadHighs) return;
  throw new InputError(
    `${need}, but highs is not in this bundle; call enableHighs() from "allot-sim/core/highs" first`,
  );
}

export async function loadHighs(need = "the highs solver was chosen"): Promise<Highs> {
  requireHighs(need);
  loaded ??= platform.loadHighs!().catch((error) => {
    // The next call may have been told where to find it.
    loaded = undefined;
    throw error;
  });
  return loaded;
}

function columnCount({ curves }: Program): number {
  return curves.reduce((count, curve) => count + 2 + curve.last, 1);
}

function checkSize(program: Program): void {
  const columns = columnCount(program);
  if (columns > MOST_COLUMNS) {
    throw new InputError(`the highs solver's limit is ${MOST_COLUMNS} columns, and this LP has ${columns}; use flow`);
  }
}

export interface SegmentModel {
  readonly data: ModelData;
  /** The model's times are the program's divided by this. */
  readonly unit: number;
  /** Each column's part in the total work. */
  readonly workCosts: Float64Array;
}

/**
 * Columns: C, then for each task its start, its finish and the time saved on each segment.
 * Rows: each task's length, each edge, each finish without successors, the total work, and the area of each scarce resource.
 */
export function segmentModel(program: Program): SegmentModel {
  const { graph, curves, scales, slowest, areas } = program;
  const numCols = columnCount(program);
  const unit = simpleBound(program) / TARGET;
  const rowsAfter = Array.from(curves, (): number[] => []);
  graph.incoming.tasks.forEach((tail, edge) => rowsAfter[tail].push(graph.size + edge));
  const firstEndRow = graph.size + graph.edgeCount;
  let workRow = firstEndRow;
  for (const rows of rowsAfter) if (rows.length === 0) rows.push(workRow++);
  const firstAreaRow = workRow + 1;

  const starts = new Int32Array(numCols + 1);
  const indices = new Int32Array((2 + areas.length) * numCols + 2 * workRow);
  const values = new Float64Array(indices.length);
  const colUpper = new Float64Array(numCols).fill(Infinity);
  const workCosts = new Float64Array(numCols);
  let [column, count] = [0, 0];
  const put = (row: number, value: number): void => {
    indices[count] = row;
    values[count++] = value;
  };

  for (let row = firstEndRow; row < workRow; row++) put(row, 1);
  put(workRow, program.processors);
  areas.forEach((_, index) => put(firstAreaRow + index, program.processors));
  starts[++column] = count;
  curves.forEach((curve, task) => {
    put(task, -1);
    for (let edge = graph.incoming.start[task]; edge < graph.incoming.start[task + 1]; edge++) {
      put(graph.size + edge, 1);
    }
    starts[++column] = count;
    put(task, 1);
    for (const row of rowsAfter[task]) put(row, -1);
    starts[++column] = count;
    for (let vertex = 0, time = curve.time(0); vertex < curve.last; vertex++) {
      const next = curve.time(vertex + 1);
      // So steep a segment saves no time that a double could show, and HiGHS refuses its coefficient.
      const isUsable = curve.breakpoint(vertex) < 1e12;
      colUpper[column] = isUsable ? (scales[task] * (time - next)) / unit : 0;
      workCosts[column] = isUsable ? curve.breakpoint(vertex) : 0;
      put(task, 1);
      put(workRow, -workCosts[column]);
      for (let index = 0; index < areas.length; index++) {
        put(firstAreaRow + index, areas[index].base[task] - areas[index].perProcessor[task] * workCosts[column]);
      }
      starts[++column] = count;
      time = next;
    }
  });

  const numRows = firstAreaRow + areas.length;
  const rowLower = new Float64Array(numRows);
  rowLower.set(slowest.map((time) => time / unit));
  rowLower[workRow] = program.leastWork / unit;
  if (areas.length > 0) {
    const { held } = check(program, { durations: slowest });
    held.forEach((area, index) => (rowLower[firstAreaRow + index] = area / unit));
  }
  const colCost = new Float64Array(numCols).fill(1, 0, 1);
  const entries = { starts, indices: indices.subarray(0, count), values: values.subarray(0, count) };
  const matrix = { format: "csc" as const, numRows, numCols, ...entries };
  const bounds = { colLower: new Float64Array(numCols), colUpper, rowLower, rowUpper: rowLower.map(() => Infinity) };
  return { data: { numCols, numRows, colCost, ...bounds, matrix }, unit, workCosts };
}

async function solve(program: Program): Promise<Claim> {
  const { graph, curves, slowest } = program;
  const { data, unit, workCosts } = segmentModel(program);
  const highs = await loadHighs();
  return highs.withModel(data, (model) => {
    const run = (): boolean => {
      model.raw.run();
      return model.getModelStatus() === highs.constants.modelStatus.optimal;
    };
    // Duals shrink as 1/(λ + m), so the default tolerance would blur the certificate.
    model.options.set({ ...HIGHS_OPTIONS, dual_feasibility_tolerance: 1e-10 });
    // Whatever status it ends with, the certificate is the judge.
    run();
    const first = model.getSolution();
    const { rowDual } = first;
    const firstAreaRow = data.numRows - program.areas.length;
    const areaPrices = rowDual.slice(firstAreaRow - 1);
    const [workPrice] = areaPrices;
    const totalPrice = sum(areaPrices);
    const flowOf = (duals: Float64Array): Flow => ({
      tasks: duals.subarray(0, graph.size),
      edges: duals.subarray(graph.size),
    });
    const flow = flowOf(rowDual.map((dual) => dual / totalPrice));
    let last = first;
    if (workPrice < 1e-9) {
      // Work had no price, so the solution may waste some. The least room in which HiGHS finds its footing will do.
      const makespan = model.getObjectiveValue();
      model.changeColsCost({ kind: "range", from: 0, to: data.numCols - 1 }, workCosts);
      const isSolved = [1e-13, 1e-10, 1e-8].some((room, attempt) => {
        if (attempt > 0) model.clearSolver();
        model.changeColBounds(0, 0, makespan * (1 + room));
        return run();
      });
      // A tiny demand can defeat even that. The first solution is an optimum too.
      if (isSolved) last = model.getSolution();
    }
    let column = 1;
    const durations = slowest.map((time, task) => {
      const firstSegment = column + 2;
      column = firstSegment + curves[task].last;
      return time - unit * last.colValue.subarray(firstSegment, column).reduce((saved, part) => saved + part, 0);
    });
    return {
      durations,
      flow,
      weights: areaPrices.map((price) => price / totalPrice),
      prices: last === first ? flow : flowOf(last.rowDual),
    };
  });
}

export const highsSolver: Solver = { accuracy: 1e-7, checkSize, solve };
