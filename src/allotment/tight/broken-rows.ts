// Chooses the row that enters the basis next: the one that the present solution breaks most.
import { NONE } from "../../base/task-heap.js";
import { vertexWithin } from "../curve.js";
import { Areas, type Arc } from "./arcs.js";
import type { Row } from "../dual-simplex.js";
import { finishOf, startOf, workOf, type Rows, type Tag } from "./rows.js";
import { Separator } from "./separate.js";

const TOLERANCE = 1e-11;
/** A row of many terms is cheap to mend, so its excess counts for less. */
const ARC_WEIGHT = 0.1;

/** A piece of a task's hull, and the times over which it lies. */
interface Piece {
  vertex: number;
  row: Row<Tag>;
  from: number;
  to: number;
}

export class BrokenRows {
  private readonly areas: Areas;
  private readonly separator: Separator;
  /** The arcs that have been broken at some time. Only these are looked at after each pivot. */
  private readonly pool: Arc[] = [];
  /** Each task's piece at the last look. */
  private readonly pieces: Piece[];
  /** The greatest excess so far in this look, and its row. Making a row is dear, so it waits until the end. */
  private worst = TOLERANCE;
  private makeRow?: () => Row<Tag>;

  /** `y` is the solution, which the simplex changes in place. */
  constructor(
    private readonly rows: Rows,
    private readonly y: Float64Array,
  ) {
    const { problem } = rows;
    const { size } = problem.graph;
    this.areas = new Areas(problem);
    this.separator = new Separator(problem, { first: 0, end: size, hubs: [...problem.order.keys()] });
    this.pieces = Array.from({ length: size }, (_, task) => ({
      vertex: 0,
      row: rows.piece(task, 0),
      from: Infinity,
      to: 0,
    }));
  }

  /** Undefined if all rows of tasks and edges hold, and all arcs in the pool. */
  mostBroken(): Row<Tag> | undefined {
    const { order } = this.rows.problem;
    this.note(TOLERANCE, undefined);
    for (let position = 0; position < order.length; position++) {
      this.lookAtTask(order[position]);
      this.lookAtEdges(order[position]);
      this.measureAreas(position);
    }
    this.lookAtPool();
    return this.makeRow?.();
  }

  /** Searches all arcs under the solution of the last look, and pools broken ones. Returns whether there were any. */
  poolMoreArcs(): boolean {
    const { areas, y } = this;
    const { unit, makespan } = this.rows;
    const timetable = {
      areas,
      deadline: unit * y[makespan],
      start: (task: number) => unit * y[startOf(task)],
      finish: (task: number) => unit * y[finishOf(task)],
    };
    const more = this.separator.broken(timetable, 2 * TOLERANCE * unit);
    this.pool.push(...more);
    return more.length > 0;
  }

  private note(excess: number, makeRow: (() => Row<Tag>) | undefined): void {
    this.worst = excess;
    this.makeRow = makeRow;
  }

  private lookAtTask(task: number): void {
    const { rows, y } = this;
    const { program, releases } = rows.problem;
    const start = y[startOf(task)];
    const finish = y[finishOf(task)];
    const time = finish - start;
    const piece = this.pieceAt(task, rows.unit * time);
    const tooLittleWork = piece.least - piece.factors[0] * y[workOf(task)] - (piece.factors[1] ?? 0) * time;
    const tooFast = program.fastest[task] / rows.unit - time;
    const tooEarly = (releases?.[task] ?? 0) / rows.unit - start;
    const tooLate = finish - y[rows.makespan];
    if (tooLittleWork > this.worst) this.note(tooLittleWork, () => piece);
    if (tooFast > this.worst) this.note(tooFast, () => rows.leastTime(task));
    if (tooEarly > this.worst) this.note(tooEarly, () => rows.release(task));
    if (tooLate > this.worst) this.note(tooLate, () => rows.end(task));
  }

  private lookAtEdges(task: number): void {
    const { rows, y } = this;
    const { start: firstEdge, tasks: before } = rows.problem.graph.incoming;
    const start = y[startOf(task)];
    let worst = this.worst;
    let latest = NONE;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      const overlap = y[finishOf(before[edge])] - start;
      if (overlap > worst) {
        worst = overlap;
        latest = edge;
      }
    }
    if (latest !== NONE) this.note(worst, () => rows.edge(task, latest));
  }

  private measureAreas(position: number): void {
    const { y } = this;
    const { unit, problem } = this.rows;
    const task = problem.order[position];
    const time = unit * (y[finishOf(task)] - y[startOf(task)]);
    this.areas.set(position, time, unit * problem.program.processors * y[workOf(task)]);
  }

  private lookAtPool(): void {
    const { rows, y } = this;
    for (const arc of this.pool) {
      const room = y[rows.endOf(arc)] - (arc.from === NONE ? 0 : y[finishOf(arc.from)]);
      const excess = this.areas.lengthOf(arc) / rows.unit - room;
      if (excess > TOLERANCE && (!this.makeRow || excess * ARC_WEIGHT > this.worst)) {
        this.note(excess * ARC_WEIGHT, () => rows.arc(arc));
      }
    }
  }

  /** The row of the piece of the hull over a task's present time. */
  private pieceAt(task: number, time: number): Row<Tag> {
    const { curves, scales } = this.rows.problem.program;
    const piece = this.pieces[task];
    const scale = scales[task];
    if (scale === 0 || (time >= piece.from && time <= piece.to)) return piece.row;
    const curve = curves[task];
    const vertex = vertexWithin(curve, time / scale, piece.vertex);
    piece.vertex = vertex;
    piece.from = vertex < curve.last ? scale * curve.time(vertex) : -Infinity;
    piece.to = vertex > 0 ? scale * curve.time(vertex - 1) : Infinity;
    piece.row = this.rows.piece(task, vertex);
    return piece.row;
  }
}
