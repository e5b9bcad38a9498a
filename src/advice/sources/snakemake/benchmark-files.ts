// The figures in many benchmark files. To set up a reader costs far more than a row, so alike files are read as one.
import { groupBy, largest, sum } from "../../../base/arrays.js";
import { InputError, within } from "../../../base/errors.js";
import { WorkflowBuilder } from "../../../formats/builder.js";
import { ReadContext } from "../../../formats/fields/context.js";
import type { Measurement } from "../../../formats/measurements/measurement.js";
import { withText } from "../../../formats/read-file.js";
import { readText } from "../../../formats/read-text.js";
import { isFile } from "../../../system/files.js";

/** A benchmark's figures, for all its repeats together. */
export interface Benchmark {
  readonly time: number;
  readonly cpu?: number;
  readonly peakMemory?: number;
  readonly repeats: number;
  /** Only an extended benchmark has them. */
  readonly threads?: number;
}

interface BenchmarkText {
  readonly path: string;
  readonly header: string;
  readonly rows: readonly string[];
}

/** The rows of an extended benchmark name their job, and the reader would compare those of different files. */
const PLAIN_HEADER = /^s\th:m:s\t(?!.*\bjobid\b)/;

export class BenchmarkFiles {
  /** A message for each file that could not be read. */
  readonly faults: string[] = [];
  private readonly byPath = new Map<string, Benchmark | undefined>();

  /** Files that are missing are no fault. */
  constructor(paths: readonly string[]) {
    const texts = paths.filter(isFile).flatMap((path) => this.tried(() => textOf(path)) ?? []);
    for (const [header, alike] of groupBy(texts, ({ header }) => header)) {
      if (PLAIN_HEADER.test(header) && this.readTogether(header, alike)) continue;
      for (const text of alike) this.readAlone(text);
    }
  }

  at(path: string): Benchmark | undefined {
    return this.byPath.get(path);
  }

  /** False if any of them is at fault, since only its own reading can say which. */
  private readTogether(header: string, texts: readonly BenchmarkText[]): boolean {
    const rows = texts.flatMap((text) => text.rows);
    const measurements = orFault(() => measurementsOf([header, ...rows]));
    if (measurements instanceof InputError || measurements.length !== rows.length) return false;
    let taken = 0;
    for (const { path, rows: own } of texts) {
      this.byPath.set(path, totalOf(measurements.slice(taken, taken + own.length)));
      taken += own.length;
    }
    return true;
  }

  private readAlone({ path, header, rows }: BenchmarkText): void {
    const measurements = this.tried(() => within(path, () => measurementsOf([header, ...rows])));
    this.byPath.set(path, totalOf(measurements ?? []));
  }

  private tried<T>(action: () => T): T | undefined {
    const result = orFault(action);
    if (!(result instanceof InputError)) return result;
    this.faults.push(result.message);
    return undefined;
  }
}

function orFault<T>(action: () => T): T | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function textOf(path: string): BenchmarkText {
  const text = withText(path, undefined, () => {}, String);
  const [header, ...rows] = text.trimEnd().split("\n");
  return { path, header, rows };
}

function measurementsOf(lines: readonly string[]): readonly Measurement[] {
  const context = new ReadContext({ speed: 1, columns: {}, hasOtherTimes: false }, () => {}, new Set());
  const source = { text: lines.join("\n"), name: "", stated: "snakemake", hasEdgesElsewhere: false } as const;
  const { found } = readText(source, context, new WorkflowBuilder("model"));
  return Array.isArray(found) ? found : [];
}

function totalOf(measurements: readonly Measurement[]): Benchmark | undefined {
  const rows = measurements.filter(({ time }) => time !== undefined);
  if (rows.length === 0) return undefined;
  return {
    time: sum(rows.map(({ time }) => time!)),
    cpu: rows.every(({ cpu }) => cpu !== undefined) ? sum(rows.map(({ cpu }) => cpu!)) : undefined,
    peakMemory: largest(rows.map(({ memory }) => memory ?? 0)) || undefined,
    repeats: rows.length,
    threads: rows[0].processors,
  };
}
