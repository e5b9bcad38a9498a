// LP (9) as the paper states it, on javascript-lp-solver. Slow, but easy to hold against the page.
import { sum } from "../base/arrays.js";
import { CheckError, InputError } from "../base/errors.js";
import { simpleBound, type Program } from "./program.js";
import type { Claim, Flow, Solver } from "./solver.js";

/** Rows times columns of the dense tableau. Past this a solve goes from seconds to minutes. */
const MOST_CELLS = 1_500_000;
const TARGET = 1e3;
const PRECISION = 1e-11;

/** Σ coefficient·variable ≥ least. */
interface Row {
  readonly terms: Record<string, number>;
  readonly least: number;
}

/** The first rows are those of the edges, then C_j ≥ x_j for each task, then the total work and each further area. */
function paperRows(program: Program, unit: number): Row[] {
  const { graph, curves, scales, slowest, fastest, areas } = program;
  const rows: Row[] = [];
  const add = (terms: Row["terms"], least = 0): number => rows.push({ terms, least });
  for (const [i, j] of graph.edges()) add({ [`C${j}`]: 1, [`C${i}`]: -1, [`x${j}`]: -1 });
  curves.forEach((_, j) => add({ [`C${j}`]: 1, [`x${j}`]: -1 }));
  add({ C: program.processors, ...Object.fromEntries(curves.map((_, j) => [`w${j}`, -1])) });
  for (const { base, perProcessor } of areas) {
    const terms = curves.flatMap((_, j) => [
      [`x${j}`, -base[j]],
      [`w${j}`, -perProcessor[j]],
    ]);
    add({ C: program.processors, ...Object.fromEntries(terms) });
  }
  add({ C: 1, L: -1 });
  curves.forEach((curve, j) => {
    const scale = scales[j] / unit;
    add({ L: 1, [`C${j}`]: -1 });
    add({ [`x${j}`]: 1 }, fastest[j] / unit);
    add({ [`x${j}`]: -1 }, -slowest[j] / unit);
    add({ [`w${j}`]: 1 }, scale * curve.work(0, curve.time(0)));
    for (let vertex = 0; vertex < curve.last; vertex++) {
      const [slope, time] = [curve.breakpoint(vertex), curve.time(vertex)];
      const intercept = scale * (curve.work(vertex, time) + slope * time);
      add({ [`w${j}`]: 1 / (1 + slope), [`x${j}`]: slope / (1 + slope) }, intercept / (1 + slope));
    }
  });
  return rows;
}

/** The parts of the library's full result that its declarations leave out. */
interface FullResult {
  readonly feasible: boolean;
  readonly _tableau: {
    readonly width: number;
    readonly matrix: Float64Array;
    readonly rowByVarIndex: number[];
    readonly colByVarIndex: number[];
    readonly model: { constraints: { index: number }[]; variables: { id: string; index: number }[] };
  };
}

interface Library {
  Solve(model: object, precision: number, full: true): FullResult;
}

interface Optimum {
  readonly values: Map<string, number>;
  readonly duals: number[];
}

/** Values are read from the tableau, since the library rounds its own report and gives no duals. */
async function minimise(objective: string[], rows: Row[]): Promise<Optimum | undefined> {
  const variables: Record<string, Record<string, number>> = {};
  for (const name of objective) variables[name] = { cost: 1 };
  rows.forEach(({ terms }, row) => {
    for (const name in terms) (variables[name] ??= {})[`row${row}`] = terms[name];
  });
  const constraints = Object.fromEntries(rows.map(({ least }, row) => [`row${row}`, { min: least }]));
  const library = (await import("javascript-lp-solver")).default as unknown as Library;
  const model = { optimize: "cost", opType: "min", constraints, variables, options: { presolve: false } };
  const { feasible, _tableau: tableau } = library.Solve(model, PRECISION, true);
  if (!feasible) return undefined;
  const { matrix, width, rowByVarIndex, colByVarIndex } = tableau;
  const valueOf = (index: number): number => (rowByVarIndex[index] > 0 ? matrix[rowByVarIndex[index] * width] : 0);
  return {
    values: new Map(tableau.model.variables.map(({ id, index }) => [id, valueOf(index)])),
    duals: tableau.model.constraints.map(({ index }) => (colByVarIndex[index] > 0 ? -matrix[colByVarIndex[index]] : 0)),
  };
}

function checkSize({ graph, curves }: Program): void {
  const cells = curves.reduce((rows, curve) => rows + 5 + curve.last, graph.edgeCount) * 3 * graph.size;
  if (cells > MOST_CELLS) {
    const size = `its limit is ${MOST_CELLS} tableau cells, and this LP has ${cells}`;
    throw new InputError(`the js solver could take minutes here (${size}); use the solver flow or highs`);
  }
}

async function solve(program: Program): Promise<Claim> {
  const { graph, curves } = program;
  const unit = simpleBound(program) / TARGET;
  const rows = paperRows(program, unit);
  const first = await minimise(["C"], rows);
  if (!first) throw new CheckError("javascript-lp-solver found no solution; use flow or highs");
  const workRow = graph.edgeCount + graph.size;
  const areaPrices = Float64Array.from(first.duals.slice(workRow, workRow + 1 + program.areas.length));
  const [workPrice] = areaPrices;
  const totalPrice = sum(areaPrices);
  const flowOf = (duals: number[], price: number): Flow => {
    const edges = Float64Array.from(duals.slice(0, graph.edgeCount), (dual) => dual / price);
    const tasks = Float64Array.from(curves, (_, j) => duals[graph.edgeCount + j] / price);
    let edge = 0;
    for (const [, j] of graph.edges()) tasks[j] += edges[edge++];
    return { tasks, edges };
  };

  // Where work had no price the solution may waste some, so it is minimised at the same C.
  const deadline: Row = { terms: { C: -1 }, least: -first.values.get("C")! * (1 + 1e-12) };
  const works = curves.map((_, j) => `w${j}`);
  const leastWork = workPrice < 1e-9 ? await minimise(works, [...rows, deadline]) : undefined;
  // A tiny demand can make the library lose its footing in so little room. The first solution is an optimum too.
  const last = leastWork ?? first;
  const flow = flowOf(first.duals, totalPrice);
  const durations = Float64Array.from(curves, (_, j) => unit * last.values.get(`x${j}`)!);
  return {
    durations,
    flow,
    weights: areaPrices.map((price) => price / totalPrice),
    prices: last === first ? flow : flowOf(last.duals, 1),
  };
}

export const jsSolver: Solver = { accuracy: 1e-7, checkSize, solve };
