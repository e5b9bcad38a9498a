// One notation for the numbers in a column of labels. Left alone, a sweep would read 1e-7, 5e-7, 0.000001.

/** These hold names, which stay as they are even if they look like numbers. */
const NAME_COLUMNS = ["workload", "policy", "against", "instance"];

/** As runs.csv writes one. */
function isNumber(label: string): boolean {
  return Number.isFinite(Number(label)) && String(Number(label)) === label;
}

/** How to show each of the labels of a column: if one of its numbers needs an exponent, all but 0 get one. */
function notationOf(column: string, labels: readonly string[]): (label: string) => string {
  const needsExponent =
    !NAME_COLUMNS.includes(column) && labels.some((label) => isNumber(label) && label.includes("e"));
  return (label) => (needsExponent && isNumber(label) && label !== "0" ? Number(label).toExponential() : label);
}

/** Rows that begin with a label for each of `columns`, with those in their column's notation. */
export function inOneNotation(columns: readonly string[], rows: readonly (readonly string[])[]): string[][] {
  const notations = columns.map((column, index) =>
    notationOf(
      column,
      rows.map((row) => row[index]),
    ),
  );
  return rows.map((row) => row.map((text, index) => (index < columns.length ? notations[index](text) : text)));
}
