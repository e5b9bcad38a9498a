// The entries of a scenario's "outputs". Their keys are the flags of plot and table, as log-y or as logY.
import type { Direction } from "../../../analysis/measures.js";
import type { StatisticName } from "../../../analysis/statistics.js";
import type { TableFormat } from "../../../report/tables/format.js";
import type { OneOrMore, Whole, Word } from "../../types/values.js";
import type { CellPart, PlotKind, PlotShow } from "./reports.js";

/** A figure or a table that is kept up to date with the study. */
export type ScenarioOutput = PlotOutput | TableOutput;

/** Values by name, or the same as text: `{ "m": 32 }` or "m=32". */
export type Assignments = OneOrMore<string> | { readonly [name: string]: OneOrMore<Word | boolean> };

/** What figures and tables have in common. */
export interface CommonOutput {
  /** The file to write, relative to the scenario. Its extension gives the format. */
  readonly out: string;
  /** What is shown of each run: "ratio", "makespan", a metric, or any other column of numbers. Default "ratio". */
  readonly value?: string;
  /** How the runs of a cell are summed up. Default "mean". */
  readonly statistic?: StatisticName;
  /** Divides each value by this policy's on the same case. */
  readonly "relative-to"?: Word;
  /** The same as `relative-to`. */
  readonly relativeTo?: Word;
  /** Which values are the better ones. Default: the lower, for most values. */
  readonly better?: Direction;
  /** Shows only these policies, in this order. */
  readonly policy?: OneOrMore<Word>;
  /** Shows only the runs that have these values, such as `{ "m": 32 }`. */
  readonly where?: Assignments;
  /** Your own text for a column, a policy, a workload or the value, such as `{ "jansen-zhang": "JZ" }`. */
  readonly label?: Assignments;
  /** Labels in TeX, which count only in LaTeX output. */
  readonly "tex-label"?: Assignments;
  /** The same as `tex-label`. */
  readonly texLabel?: Assignments;
  /** Shows the proven guarantees too. */
  readonly guarantee?: boolean;
  /** The width of a figure, or the room that a LaTeX table has, such as "8.5cm". */
  readonly width?: string;
}

/** A figure, as `allot plot` draws it. Its file ends in .pdf, .svg, .png or .tex. */
export interface PlotOutput extends CommonOutput {
  /** It is a figure. That is the default, unless the file ends in .txt, .csv or .md. */
  readonly type?: "plot";
  /** The kind of figure. Default "line". */
  readonly kind?: PlotKind;
  /** What runs along the x axis: "m", "workload", "policy", "tasks" or a swept parameter. Default "m". */
  readonly x?: string;
  /** Draws a panel for each value of this column. A second column gives a grid. */
  readonly facet?: OneOrMore<string>;
  /** For a scatter: the policy along the x axis. */
  readonly against?: Word;
  /** With "none", lines have no bands. Default "interval". */
  readonly show?: PlotShow;
  /** Makes the axis of values logarithmic. */
  readonly "log-y"?: boolean;
  /** The same as `log-y`. */
  readonly logY?: boolean;
  /** The ends of the axis of values, as [1, 1.5] or "1,1.5". */
  readonly "y-range"?: readonly [number, number] | string;
  /** The same as `y-range`. */
  readonly yRange?: readonly [number, number] | string;
  /** The colours of some policies, such as `{ "greedy": "#999999" }`. */
  readonly colour?: Assignments;
  /** Draws all policies but these in grey. */
  readonly highlight?: OneOrMore<Word>;
  /** Such as "6cm". Default: what suits the content. */
  readonly height?: string;
}

/** A table, as `allot table` writes it. Its file ends in .txt, .csv, .md or .tex. */
export interface TableOutput extends CommonOutput {
  /** It is a table. A file that ends in .tex needs this. */
  readonly type?: "table";
  /** The columns of runs.csv whose values are the rows. Default: a row for each cell of the study. */
  readonly rows?: OneOrMore<string>;
  /** The columns of runs.csv whose values are the columns. Default "policy". */
  readonly columns?: OneOrMore<string>;
  /** What stands beside each figure. Default "interval". */
  readonly show?: OneOrMore<CellPart> | "interval,count" | "count,interval";
  /** The number of decimals. Default 3. */
  readonly digits?: Whole;
  /** The format, which must agree with the file's extension. */
  readonly format?: TableFormat;
  /** With false, there is no note under the table. Default true. */
  readonly note?: boolean;
  /** Leaves out the note under the table. */
  readonly "no-note"?: boolean;
  /** The same as `no-note`. */
  readonly noNote?: boolean;
}
