// What a user can say of how a file is to be read.
import type { Range } from "../base/fields.js";
import type { Between } from "../model/speedup/measured.js";
import type { Overridable } from "../workloads/override.js";
import type { Columns } from "./fields/account.js";
import type { Format } from "./format.js";
import type { MeasuredOn } from "./measurements/measured-on.js";

export const DEFAULT_SPEED = 1e9;
export const SPEED_RANGE: Range = { min: 1e-30, max: 1e30 };
export const BLOCK_NUMBER: Range = { min: 0, integer: true };

export interface FileOptions {
  /** Default: told by the content. */
  readonly format?: Format;
  /** The edges that go with a table of tasks. */
  readonly edges?: string;
  /** Flops a second, for formats that record flops. Default 1e9. */
  readonly speed?: number;
  /** The code page of a file that is not Unicode. Default Windows-1252, with a warning. */
  readonly encoding?: string;
  /** The attribute or column that holds the times. Default: told by its name. */
  readonly timeAttribute?: string;
  /** Which field has which role, as `kind=rule,time=s` or as an object. It always wins. */
  readonly columns?: string | Columns;
  /** Measurements, by task id or kind: files, folders, globs, or patterns such as `benchmarks/{rule}/{sample}.{threads}.tsv`. */
  readonly scaling?: string | readonly string[];
  /** The processors of the measurements that do not state theirs. A list has one entry for each of `scaling`. */
  readonly measuredOn?: MeasuredOn;
  /** What the sizes that were not measured take. Default `hold`. */
  readonly between?: Between;
  /** For TGFF: the number of the graph, and of the table of times. Default: the first. */
  readonly taskGraph?: number;
  /** For TGFF: the number of the table of times. Default: the first. */
  readonly timeTable?: number;
  /** What the options `law` and `time` replace in the file. By default they reach only the tasks that have none. */
  readonly override?: Overridable | readonly Overridable[];
}
