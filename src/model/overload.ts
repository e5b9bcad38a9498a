// The validator's sum of what runs at once.

export interface Overload {
  readonly load: number;
  readonly time: number;
}

/** The first instant at which the half-open intervals hold more than `capacity`. A load can only rise at a start. */
export function firstOverload(
  start: Float64Array,
  finish: Float64Array,
  amounts: ArrayLike<number>,
  capacity: number,
): Overload | undefined {
  const instants = start.slice().sort();
  const rankOf = ranker(instants);
  const change = new Float64Array(instants.length + 1);
  for (let each = 0; each < instants.length; each++) {
    change[rankOf(start[each])] += amounts[each];
    change[rankOf(finish[each])] -= amounts[each];
  }
  let load = 0;
  for (let rank = 0; rank < instants.length; rank++) {
    load += change[rank];
    if (load > capacity) return { load, time: instants[rank] };
  }
  return undefined;
}

const BLOCK = 64;

/** Finds a time's rank. A first search among every 64th value stays in the cache, however many there are. */
function ranker(sorted: Float64Array): (time: number) => number {
  const samples: number[] = [];
  for (let last = BLOCK - 1; last < sorted.length; last += BLOCK) samples.push(sorted[last]);
  return (time) => {
    const from = BLOCK * firstAtOrAfter(samples, time, 0, samples.length);
    return firstAtOrAfter(sorted, time, from, Math.min(sorted.length, from + BLOCK));
  };
}

function firstAtOrAfter(sorted: ArrayLike<number>, time: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
