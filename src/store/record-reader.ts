// The way back from the rows of runs.csv and timings.csv to records.
import { unguard } from "../base/cell-guard.js";
import { failedMetricIn } from "../scenario/metric-spec.js";
import { isMetricColumn } from "./metric-columns.js";
import type { CaseRecord, MetricValues, MoreFigures, RunRecord, Status } from "./records.js";
import { TIMING_COLUMNS } from "./rows.js";

type Cells = readonly string[];

const SECONDS = TIMING_COLUMNS.indexOf("seconds");
const LP_SECONDS = TIMING_COLUMNS.indexOf("shared_lp_seconds");

const COLUMNS_OF_MORE = ["drawn", "mean_flow_time", "resizes", "failures", "optimum"];

const figureIn = (cell: string | undefined): number | null => (cell ? Number(cell) : null);

/** Reads the rows under one header of runs.csv. */
export class RecordReader {
  private readonly places: Map<string, number>;
  private readonly metrics: readonly string[];
  private readonly hasMore: boolean;

  constructor(header: Cells) {
    this.places = new Map(header.map((name, place) => [name, place]));
    this.metrics = header.filter(isMetricColumn);
    this.hasMore = this.metrics.length > 0 || COLUMNS_OF_MORE.some((name) => this.places.has(name));
  }

  facts(row: Cells): CaseRecord {
    return {
      tasks: this.figure(row, "tasks")!,
      edges: this.figure(row, "edges")!,
      bound: this.figure(row, "lower_bound"),
      simpleBound: this.figure(row, "simple_bound"),
      gap: this.figure(row, "gap"),
      hash: this.text(row, "instance_hash")!,
      tightBound: this.figure(row, "tight_bound"),
      origin: this.figure(row, "origin"),
    };
  }

  /** `timing` is the same run's row of timings.csv. */
  run(row: Cells, timing: Cells | undefined): RunRecord {
    return {
      status: this.text(row, "status") as Status,
      makespan: this.figure(row, "makespan"),
      ratio: this.figure(row, "ratio"),
      guarantee: this.figure(row, "guarantee"),
      work: this.figure(row, "work"),
      utilization: this.figure(row, "utilization"),
      note: unguard(this.text(row, "note")!),
      seconds: figureIn(timing?.[SECONDS]),
      lpSeconds: figureIn(timing?.[LP_SECONDS]),
      more: this.hasMore ? this.more(row) : null,
    };
  }

  private more(row: Cells): MoreFigures {
    return {
      hasDrawn: this.text(row, "drawn")?.includes("policy"),
      meanFlowTime: this.figure(row, "mean_flow_time"),
      maxFlowTime: this.figure(row, "max_flow_time"),
      resizes: this.figure(row, "resizes"),
      failures: this.figure(row, "failures"),
      metrics: this.metrics.length > 0 ? this.metricValues(row) : undefined,
      optimum: failedMetricIn(this.text(row, "note")!) ? this.figure(row, "optimum") : undefined,
    };
  }

  private metricValues(row: Cells): MetricValues {
    const values: Record<string, number> = {};
    for (const column of this.metrics) {
      const value = this.figure(row, column);
      if (value !== null) values[column] = value;
    }
    return values;
  }

  private figure(row: Cells, column: string): number | null {
    return figureIn(this.text(row, column));
  }

  /** Undefined if the study has no such column. */
  private text(row: Cells, column: string): string | undefined {
    const place = this.places.get(column);
    return place === undefined ? undefined : row[place];
  }
}
