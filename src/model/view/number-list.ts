// The lists that a user's code is handed. Each is a copy, and holds doubles so that nothing made from it is truncated.

/** It has every method of an Int32Array, as which programs declare it. But it holds doubles, and so keeps fractions. */
export type NumberList = Int32Array;

/** What a typed array has always stored as a number: true as 1, and nothing as 0. */
function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "boolean" || value === undefined || value === null;
}

class Doubles extends Float64Array {}

function map(this: Doubles, convert: (...args: unknown[]) => unknown, self?: unknown): Doubles | unknown[] {
  const results: unknown[] = [];
  for (let index = 0; index < this.length; index++) results.push(convert.call(self, this[index], index, this));
  if (!results.every(isNumeric)) return results;
  const numbers = new Doubles(results.length);
  for (let index = 0; index < results.length; index++) numbers[index] = Number(results[index] ?? 0);
  return numbers;
}

/** The buffers of lists that their user has rearranged. A list shares its buffer with its subarrays. */
const rearranged = new WeakSet<ArrayBufferLike>();

function defineMethod(name: string, value: unknown): void {
  Object.defineProperty(Doubles.prototype, name, { value, writable: true, configurable: true });
}

defineMethod("map", map);
for (const name of ["copyWithin", "fill", "reverse", "set", "sort"] as const) {
  defineMethod(name, function (this: Doubles, ...args: unknown[]): unknown {
    rearranged.add(this.buffer);
    return Reflect.apply(Float64Array.prototype[name], this, args);
  });
}

export function numberList(values: Int32Array, from = 0, to = values.length): NumberList {
  const list = new Doubles(Math.max(0, to - from));
  for (let index = 0; index < list.length; index++) list[index] = values[from + index];
  return list as unknown as NumberList;
}

/** For a long list that may be read in a loop: one copy serves until its user has sorted or reversed it. */
export class ReusedList {
  private copy?: NumberList;

  constructor(private readonly values: Int32Array) {}

  get(): NumberList {
    if (!this.copy || rearranged.has(this.copy.buffer)) this.copy = numberList(this.values);
    return this.copy;
  }
}
