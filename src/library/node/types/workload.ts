// The entries of a scenario's "workloads".
import type { Format } from "../../../formats/format.js";
import type { Between } from "../../../model/speedup/measured.js";
import type { Overridable } from "../../../workloads/override.js";
import type { BuiltInGraph, GraphFamilies, ModuleGraph } from "../../types/graphs.js";
import type { KindDraws, TaskDraws } from "../../types/tasks.js";
import type { Amount, Axis, Count, OneOrMore, Whole, Word } from "../../types/values.js";

/** The graphs of a study, with their tasks' times, laws and limits. It has either a `graph` or a `file`. */
export type Workload = GeneratedWorkload | FileWorkload;

/** What every workload may have. */
export interface CommonWorkload extends TaskDraws {
  /** What tables and figures call it. Default: its type of graph, or the name of its file. */
  readonly name?: Word;
  /** What holds for the tasks of each kind, in place of the workload's own values. */
  readonly kinds?: KindDraws;
  /** Makes the workload's `law` or `time` replace what a file or your own generator says. */
  readonly override?: OneOrMore<Overridable>;
}

/** A built-in family of graphs with its parameters, or your own generator. */
export type WorkloadGraph = BuiltInGraph | GraphFamilies | ModuleGraph;

/** A workload whose graphs are generated. */
export interface GeneratedWorkload extends CommonWorkload {
  /** A built-in family with its parameters, such as `{ "type": "layered", "tasks": 50 }`, or your own `module`. */
  readonly graph: Axis<WorkloadGraph>;
}

/** A workload whose graphs are read from files. Its `time` and `law` are for the tasks that have none. */
export interface FileWorkload extends CommonWorkload {
  /** A path or a glob, relative to the scenario. With `{name}` here and in `edges`, each pair of files is a case. */
  readonly file: string;
  /** The file of edges that goes with a table of tasks. */
  readonly edges?: string;
  /** The file's format. Default: told by its content. */
  readonly format?: Format;
  /** Flops a second, for formats that record flops. Default 1e9. */
  readonly speed?: Amount;
  /** The code page of a file that is not Unicode. Default Windows-1252, with a warning. */
  readonly encoding?: Word;
  /** The attribute or column that holds the times. Default: told by its name. */
  readonly timeAttribute?: Word;
  /** Which field has which role, as `{ "kind": "rule", "time": "s" }` or "kind=rule,time=s". */
  readonly columns?: string | { readonly [role: string]: Word };
  /** Measured times, by task id or kind: files, folders, globs, or patterns such as "times/{rule}.{threads}.tsv". */
  readonly scaling?: OneOrMore<string>;
  /**
   * The processors of the measurements that do not state theirs: 8, `{ "align": 8 }` or "align=8,call=4". A list has
   * one entry for each of `scaling`, with null for one that needs none.
   */
  readonly measuredOn?:
    | Count
    | string
    | { readonly [kind: string]: Count }
    | readonly (Count | string | { readonly [kind: string]: Count } | null)[];
  /** How long tasks take on processor counts that were not measured. Default "hold". */
  readonly between?: Between;
  /** For TGFF: the number of the graph. Default: the first. */
  readonly taskGraph?: Whole;
  /** For TGFF: the number of the table of times. Default: the first. */
  readonly timeTable?: Whole;
}
