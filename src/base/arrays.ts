/** The greatest of some values that are not negative; 0 for none. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The first index up to `last` at which `holds` turns true (taken to hold at `last`), galloping out from `near`. */
export function firstWhere(last: number, near: number, holds: (index: number) => boolean): number {
  let low = -1;
  let high = last;
  if (near >= last || holds(near)) {
    high = Math.min(near, last);
    for (let step = 1; high - step >= 0; step *= 2) {
      if (!holds(high - step)) {
        low = high - step;
        break;
      }
      high -= step;
    }
  } else {
    low = near;
    for (let step = 1; low + step < last; step *= 2) {
      if (holds(low + step)) {
        high = low + step;
        break;
      }
      low += step;
    }
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Groups keep the order in which they first appear. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** For a list that is filled again and again. Setting its length to 0 would give up its storage. */
export function empty(list: unknown[]): void {
  while (list.length > 0) list.pop();
}
