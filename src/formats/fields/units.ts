// The unit in the name of a field, as in `runtime (min)`, `arrival_ms` or `Memory [G]`.

/** What may end a plain name. */
export const UNIT_ENDING = "(in)?(s|secs?|seconds|ms|us|ns|min|minutes|h|hours|bytes|[kmgt]i?b|k?j|w|pct|percent)?";

/** Whether a name says more than its plain name does: a percent sign, or something in brackets. */
export function hasUnitMark(name: string): boolean {
  return /[%([]/.test(name);
}
