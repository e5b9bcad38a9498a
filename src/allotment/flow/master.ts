// The master LP: mix some solutions so that the largest of their areas is least.
import { sum } from "../../base/arrays.js";
import { CheckError } from "../../base/errors.js";
import { DualSimplex, type Row } from "../dual-simplex.js";

/** A row that is short by less than this holds. It is far below the solver's accuracy. */
const TOLERANCE = 1e-12;
/** Far beyond any solve that is going well. */
const MOST_PIVOTS_PER_ROW = 50;
const NO_SOLUTION = -1;

export interface Mix {
  /** Each solution's share, in the order in which they were added. They add up to 1. */
  readonly shares: Float64Array;
  /** The dual values: weights of the areas under which no solution so far is better than the mix. They add up to 1. */
  readonly weights: Float64Array;
}

/**
 * It is solved as its dual, which has a variable for each area and a row for each solution:
 * minimise Σ y, where y ≥ 0 and y·areas ≥ 1. So a new solution is a new row, and the last basis is a warm start.
 */
export class Master {
  /** A row's tag is the number of its solution. */
  private readonly rows: Row<number>[];
  private readonly variables: number[];
  private readonly simplex: DualSimplex<number>;
  private solutions = 0;

  /** `unit` is about the size of an area. */
  constructor(
    areaCount: number,
    private readonly unit: number,
  ) {
    this.variables = Array.from({ length: areaCount }, (_, area) => area);
    this.rows = this.variables.map((area) => ({ variables: [area], factors: [1], least: 0, tag: NO_SOLUTION }));
    this.simplex = new DualSimplex(new Float64Array(areaCount).fill(1), this.rows.slice());
  }

  /** At least one of the solution's areas must be above 0. */
  add(areas: Float64Array): void {
    const factors = Array.from(areas, (area) => area / this.unit);
    this.rows.push({ variables: this.variables, factors, least: 1, tag: this.solutions });
    this.solutions++;
  }

  solve(): Mix {
    const { rows, simplex } = this;
    // Solutions near the optimum are nearly alike, so rounding errors would soon add up in the inverse.
    simplex.refactor();
    for (let pivots = 0; pivots < MOST_PIVOTS_PER_ROW * rows.length; pivots++) {
      const broken = this.mostBroken();
      if (!broken || !simplex.enter(broken)) return this.mix();
    }
    throw new CheckError("the flow solver's master LP did not settle");
  }

  private mostBroken(): Row<number> | undefined {
    const { y, basis } = this.simplex;
    let worst = TOLERANCE;
    let found: Row<number> | undefined;
    for (const row of this.rows) {
      let shortfall = row.least;
      for (let k = 0; k < row.variables.length; k++) shortfall -= row.factors[k] * y[row.variables[k]];
      if (shortfall > worst && !basis.includes(row)) {
        worst = shortfall;
        found = row;
      }
    }
    return found;
  }

  private mix(): Mix {
    const { y, basis, prices } = this.simplex;
    const shares = new Float64Array(this.solutions);
    const weights = y.slice();
    basis.forEach(({ tag, variables }, slot) => {
      if (tag === NO_SOLUTION) weights[variables[0]] = 0;
      else shares[tag] = prices[slot];
    });
    return { shares: asFractions(shares), weights: asFractions(weights) };
  }
}

/** The same proportions, adding up to 1. An amount that rounding has left below 0 counts as 0. */
export function asFractions(amounts: Float64Array): Float64Array {
  const positive = amounts.map((amount) => Math.max(0, amount));
  const total = sum(positive);
  return positive.map((amount) => amount / total);
}
