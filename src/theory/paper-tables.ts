import * as theory from "./guarantees.js";

export interface PaperRow extends theory.Parameters {
  readonly m: number;
  readonly r: number;
}

const TABLES = {
  2: [theory.jansenZhangParameters, theory.jansenZhangRatio],
  3: [theory.lepereParameters, theory.lepereRatio],
  4: [theory.tunedParameters, theory.jansenZhangRatio],
} as const;

export type PaperTable = keyof typeof TABLES;

/** One of the paper's tables, for m = 2 to `maxM`. */
export function paperTable(table: PaperTable, maxM: number): PaperRow[] {
  const [parametersFor, ratio] = TABLES[table];
  return Array.from({ length: maxM - 1 }, (_, index) => {
    const m = index + 2;
    const parameters = parametersFor(m);
    return { m, ...parameters, r: ratio(m, parameters) };
  });
}
