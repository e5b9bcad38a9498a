/** Σ factors[i]·y[variables[i]] ≥ least. */
export interface Row<Tag> {
  readonly variables: readonly number[];
  readonly factors: readonly number[];
  readonly least: number;
  readonly tag: Tag;
}

/** Smaller entries are what is left of a cancellation. Dropping them keeps the inverse sparse. */
const NOISE = 1e-14;
const LEAST_PIVOT = 1e-9;
/** A price may fall so far below 0 for the sake of a larger pivot. */
const PRICE_SLACK = 1e-13;

/**
 * Minimises cost·y over rows that the caller brings one at a time, as it finds them broken. The basis is one row for
 * each variable, with its inverse held whole, which is the fastest way up to about a thousand variables.
 */
export class DualSimplex<Tag> {
  readonly y: Float64Array;
  basis: Row<Tag>[] = [];
  /** The dual value of each basis row. */
  readonly prices: Float64Array;
  /** inverse[v][i]: how variable v moves as basis row i is loosened. */
  private readonly inverse: Float64Array[];
  private readonly along: Float64Array;
  private readonly touched: Int32Array;

  /** `cost` must be a sum of the first rows with no negative weight. */
  constructor(
    private readonly cost: Float64Array,
    rows: Row<Tag>[],
  ) {
    const size = cost.length;
    const block = new Float64Array(size * size);
    this.inverse = Array.from(cost, (_, v) => block.subarray(v * size, (v + 1) * size));
    [this.y, this.prices, this.along] = [cost.slice(), cost.slice(), cost.slice()];
    this.touched = new Int32Array(size);
    this.basis = rows;
    this.refactor();
  }

  /** The weights of the basis rows that add up to one variable. */
  weightsOf(variable: number): Float64Array {
    return this.inverse[variable];
  }

  /** Builds the inverse afresh, which clears its rounding errors. */
  refactor(): void {
    const { inverse, along, touched, y, prices } = this;
    const rows = this.basis.toSorted((a, b) => a.variables.length - b.variables.length);
    inverse.forEach((own, v) => (own.fill(0)[v] = 1));
    y.fill(0);
    prices.set(this.cost);
    this.basis = [];
    for (const row of rows) {
      const count = this.express(row);
      let slot = -1;
      for (let k = 0; k < count; k++) {
        const i = touched[k];
        if (!this.basis[i] && (slot < 0 || Math.abs(along[i]) > Math.abs(along[slot]))) slot = i;
      }
      if (slot >= 0) this.exchange(row, slot, count);
    }
  }

  /** Makes a broken row hold. False if rounding leaves no way to. */
  enter(row: Row<Tag>): boolean {
    const { along, touched, prices } = this;
    const count = this.express(row);
    let [most, slot] = [Infinity, -1];
    for (let k = 0; k < count; k++) {
      const i = touched[k];
      if (along[i] > LEAST_PIVOT) most = Math.min(most, (Math.max(0, prices[i]) + PRICE_SLACK) / along[i]);
    }
    for (let k = 0; k < count; k++) {
      const i = touched[k];
      if (along[i] > (slot < 0 ? LEAST_PIVOT : along[slot]) && prices[i] <= most * along[i]) slot = i;
    }
    if (slot < 0) return false;
    prices[slot] = Math.max(0, prices[slot]);
    this.exchange(row, slot, count);
    return true;
  }

  /** Writes the row in terms of the basis into `along`, and returns how many entries `touched` lists. */
  private express({ variables, factors }: Row<Tag>): number {
    const { along, touched, inverse } = this;
    along.fill(0);
    for (let k = 0; k < variables.length; k++) {
      const [own, factor] = [inverse[variables[k]], factors[k]];
      for (let i = 0; i < along.length; i++) along[i] += factor * own[i];
    }
    let count = 0;
    for (let i = 0; i < along.length; i++) if (Math.abs(along[i]) > NOISE) touched[count++] = i;
    return count;
  }

  private exchange(row: Row<Tag>, slot: number, count: number): void {
    const { along, inverse, y } = this;
    let short = row.least;
    for (let k = 0; k < row.variables.length; k++) short -= row.factors[k] * y[row.variables[k]];
    for (let v = 0; v < y.length; v++) {
      if (inverse[v][slot] !== 0) y[v] += short * this.eliminate(inverse[v], slot, count, along[slot], NOISE);
    }
    this.eliminate(this.prices, slot, count, along[slot], 0);
    this.basis[slot] = row;
  }

  private eliminate(own: Float64Array, slot: number, count: number, pivot: number, noise: number): number {
    const { along, touched } = this;
    if (Math.abs(own[slot]) <= noise) return (own[slot] = 0);
    const share = own[slot] / pivot;
    for (let k = 0; k < count; k++) own[touched[k]] -= share * along[touched[k]];
    return (own[slot] = share);
  }
}
