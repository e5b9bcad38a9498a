/** The data have no more. */
const MOST_DIGITS = 12;

export function timeText(time: number, digits = 6): string {
  return String(Number(time.toPrecision(digits)));
}

/** Prints instants with the fewest digits, from `least` on, that tell all of `times` apart. */
export function printerFor(times: readonly number[], least = 5): (time: number) => string {
  const countAt = (digits: number): number => new Set(times.map((time) => timeText(time, digits))).size;
  const distinct = countAt(MOST_DIGITS);
  let digits = least;
  while (countAt(digits) < distinct) digits++;
  return (time) => timeText(time, digits);
}
