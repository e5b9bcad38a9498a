// The options of table() and plot().
import type { Direction } from "../../../analysis/measures.js";
import type { StatisticName } from "../../../analysis/statistics.js";
import type { Selection } from "../../../analysis/selection.js";
import type { Warn } from "../../../base/errors.js";
import type { PlotFormat } from "../../../report/figures/picture.js";
import type { PLOT_KINDS } from "../../../report/figures/plot-data.js";
import type { TableFormat } from "../../../report/tables/format.js";
import type { TableOptions } from "../../../report/tables/study-table.js";
import type { OneOrMore } from "../../types/values.js";

/** A kind of figure. */
export type PlotKind = (typeof PLOT_KINDS)[number];

/** What a line has around it: the band of its 95% interval, or nothing. */
export type PlotShow = "interval" | "none";

/** What stands beside a figure in a table: its 95% interval, the number of runs, or nothing. */
export type CellPart = "interval" | "count" | "none";

/** The options of table(): what the table shows, and how it is written. */
export interface TableTextOptions extends TableOptions {
  /** The format of the text. Default "text". */
  readonly format?: TableFormat;
  /** The room that a LaTeX table has, such as "17cm". Default "8cm". */
  readonly width?: string;
  /** Labels in TeX, each as KEY=TEX. They count only in the format "latex". */
  readonly texLabels?: readonly string[];
  /** Receives warnings. Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

/** The same with every name spelt out. */
export interface TableInput extends TableTextOptions {
  /** What stands beside each figure. Default: the interval of a mean. */
  readonly show?: readonly CellPart[];
}

/** The options of plot(). They are the flags of `allot plot`. */
export interface PlotOptions extends Selection {
  /** The file to write, which ends in .pdf, .svg, .png or .tex. Without it, the figure is only returned. */
  readonly out?: string;
  /** The format, where "tex" is pgfplots. Default: that of `out`, or else "svg". */
  readonly format?: PlotFormat;
  /** The kind of figure. Default "line". */
  readonly kind?: PlotKind;
  /** What runs along the x axis: "m", "workload", "policy", "tasks" or a swept parameter. Default "m". */
  readonly x?: string;
  /** Draws a panel for each value of this column. A second column gives a grid. */
  readonly facet?: OneOrMore<string>;
  /** What is shown of each run: "ratio", "makespan", a metric, or any other column of numbers. Default "ratio". */
  readonly value?: string;
  /** How the runs of a point are summed up. Default "mean". */
  readonly statistic?: StatisticName;
  /** Divides each value by this policy's on the same case. */
  readonly relativeTo?: string;
  /** Which values are the better ones. Default: the lower, for most values. */
  readonly better?: Direction;
  /** For a scatter: the policy along the y axis. For any other figure it is the same as `policies`. */
  readonly policy?: OneOrMore<string>;
  /** For a scatter: the policy along the x axis. */
  readonly against?: string;
  /** With "none", lines have no bands. Default "interval". */
  readonly show?: PlotShow;
  /** Shows the proven guarantees too. */
  readonly guarantee?: boolean;
  /** Makes the axis of values logarithmic. */
  readonly logY?: boolean;
  /** The ends of the axis of values. */
  readonly yRange?: readonly [number, number];
  /** Your own text for a column, a policy, a workload or the value, each as KEY=TEXT. */
  readonly labels?: readonly string[];
  /** Labels in TeX, each as KEY=TEX. They count only in the format "tex". */
  readonly texLabels?: readonly string[];
  /** The colours of some policies, as `{ greedy: "#999999" }` or `["greedy=#999999"]`. */
  readonly colour?: Readonly<Record<string, string>> | readonly string[];
  /** Draws all policies but these in grey. */
  readonly highlight?: OneOrMore<string>;
  /** A length in cm, mm, in or pt. Default "8.5cm". */
  readonly width?: string;
  /** Such as "6cm". Default: what suits the content. */
  readonly height?: string;
  /** Receives what the figure's caption has to say, such as what is held fixed and what the bands are. */
  readonly onCaption?: (caption: string) => void;
  /** Receives warnings. Default: Node's process warnings. */
  readonly onWarning?: Warn;
}
