// Judges a finished schedule from the instance alone. It shares no logic with the engine, on purpose.
import { CheckError, plural, quote } from "../base/errors.js";
import { slabFloats, slabInts } from "../base/slab.js";
import { LAST_DIGITS, ROUNDING } from "../base/tolerance.js";
import { nameOf, type Instance } from "./instance.js";
import { firstOverload } from "./overload.js";
import type { Schedule } from "./schedule.js";
import type { SizeRule } from "./size-rule.js";

/**
 * Throws a CheckError unless the schedule is feasible and has the makespan that it states. Times have no tolerance,
 * except that the progress of a resized task is a sum, which may be off by rounding.
 */
export function validateSchedule(instance: Instance, schedule: Schedule): void {
  const fault = scheduleFault(instance, schedule);
  if (fault) throw new CheckError(`invalid schedule: ${fault}`);
}

/** The first rule that the schedule breaks, in words. */
export function scheduleFault(instance: Instance, schedule: Schedule): string | undefined {
  const audit = new Audit(instance, schedule);
  return (
    audit.pieceFault() ??
    audit.attemptFault() ??
    audit.taskFault() ??
    audit.makespanFault() ??
    audit.processorFault() ??
    audit.resourceFault()
  );
}

/** How far a task's pieces have come. */
const NOT_SEEN = 0;
const IN_ATTEMPT = 1;
const HAS_FAILED = 2;

/** One method for each kind of rule. pieceFault() goes first, since it also adds up each task's pieces for the rest. */
class Audit {
  private readonly stages: Int32Array;
  /** By task that has any. */
  private readonly failures = new Map<number, number>();
  private readonly starts: Float64Array;
  private readonly finishes: Float64Array;
  /** The share of each task that the pieces of its last attempt get done. */
  private readonly done: Float64Array;
  /** What the last digits of one instant are worth. It is the greatest over a task's pieces, and never their sum. */
  private readonly doubt: Float64Array;

  constructor(
    private readonly instance: Instance,
    private readonly schedule: Schedule,
  ) {
    this.stages = slabInts(instance.size);
    this.starts = slabFloats(instance.size);
    this.finishes = slabFloats(instance.size);
    this.done = slabFloats(instance.size);
    this.doubt = slabFloats(instance.size);
  }

  pieceFault(): string | undefined {
    const { instance, stages, starts, finishes } = this;
    const { pieces, resizes } = this.schedule;
    const rules = instance.limits?.sizes;
    for (let piece = 0; piece < pieces.task.length; piece++) {
      const task = pieces.task[piece];
      const size = pieces.size[piece];
      const start = pieces.start[piece];
      const finish = pieces.finish[piece];
      if (!(task >= 0 && task < instance.size)) return `a piece belongs to the task ${task}, which does not exist`;
      if (!(size >= 1 && size <= instance.processors)) return `${this.name(task)} runs on ${size} processors`;
      if (!obeys(rules?.[task], size)) return `${this.name(task)} may not run on ${size} processors`;
      if (!(start >= instance.clock.start && start < Infinity)) return `${this.name(task)} starts at ${this.at(start)}`;

      if (stages[task] === HAS_FAILED && start < finishes[task]) {
        return `${this.name(task)} starts again at ${this.at(start)}, before its failed attempt has finished`;
      }
      const isFirst = stages[task] !== IN_ATTEMPT;
      const time = instance.time(task, size);
      if (isFirst && finish === start + time) this.done[task] = 1;
      else if (!resizes) {
        if (!isFirst) return `${this.name(task)} runs twice`;
        return `${this.name(task)} runs from ${this.at(start)} to ${this.at(finish)} but takes ${time}`;
      } else if (!(finish >= start) || (!isFirst && start < finishes[task])) {
        return `the segments of ${this.name(task)} overlap or are out of order at time ${this.at(start)}`;
      } else this.addProgress(task, isFirst ? start : start + instance.resizeCost, finish, time);

      if (stages[task] === NOT_SEEN) starts[task] = start;
      finishes[task] = finish;
      stages[task] = IN_ATTEMPT;
      const fault = pieces.fails[piece] ? this.endInFailure(task) : undefined;
      if (fault) return fault;
    }
    return stages.includes(NOT_SEEN) ? "it does not list every task" : undefined;
  }

  /** A task fails just as often as the instance says, and then succeeds. */
  attemptFault(): string | undefined {
    const { instance, failures } = this;
    const stated = instance.limits?.failures;
    for (const task of stated?.keys() ?? failures.keys()) {
      const found = failures.get(task) ?? 0;
      const due = stated?.[task] ?? 0;
      if (found !== due) return `${this.name(task)} has ${plural(found, "failed attempt")}, and must have ${due}`;
      if (this.stages[task] === HAS_FAILED) return `${this.name(task)} has no attempt that succeeds`;
    }
    return undefined;
  }

  /** Each task waits for its release and its predecessors, and ends just as it is done. */
  taskFault(): string | undefined {
    const { instance, starts, finishes } = this;
    const { incoming } = instance.graph;
    const releases = instance.clock.releases ?? instance.limits?.release;
    for (let task = 0; task < instance.size; task++) {
      if (starts[task] < (releases?.[task] ?? 0)) {
        return `${this.name(task)} starts at ${this.at(starts[task])}, before its release`;
      }
      for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) {
        const before = incoming.tasks[edge];
        if (finishes[before] > starts[task]) {
          return `${this.name(task)} starts before ${this.name(before)} has finished`;
        }
      }
      if (!this.isDone(task)) return this.undone(task);
    }
    return undefined;
  }

  makespanFault(): string | undefined {
    const { finishes } = this;
    const { makespan } = this.schedule;
    let last = 0;
    for (let task = 0; task < finishes.length; task++) last = Math.max(last, finishes[task]);
    return last === makespan ? undefined : `the makespan is ${this.at(last)}, not ${this.at(makespan)}`;
  }

  processorFault(): string | undefined {
    const { processors } = this.instance;
    const { start, finish, size } = this.schedule.pieces;
    const over = firstOverload(start, finish, size, processors);
    return over && `${over.load} of ${processors} processors are busy at time ${this.at(over.time)}`;
  }

  resourceFault(): string | undefined {
    const { task, start, size } = this.schedule.pieces;
    for (const resource of this.instance.resources) {
      const amounts = start.map((_, piece) => resource.demand(task[piece], size[piece]));
      const over = firstOverload(start, this.heldUntil(), amounts, resource.capacity * (1 + 2 * ROUNDING));
      if (over) return `${over.load} of ${resource.capacity} ${resource.unit} are in use at time ${this.at(over.time)}`;
    }
    return undefined;
  }

  /** By piece. A paused task keeps its resources until its next piece. */
  private heldUntil(): Float64Array {
    const { task, start, finish, fails } = this.schedule.pieces;
    const until = slabFloats(start.length);
    const next = this.finishes.slice();
    for (let piece = until.length - 1; piece >= 0; piece--) {
      until[piece] = fails[piece] ? finish[piece] : next[task[piece]];
      next[task[piece]] = start[piece];
    }
    return until;
  }

  /** An attempt that fails runs in full, like any other. The next begins from nothing. */
  private endInFailure(task: number): string | undefined {
    if (!this.isDone(task)) return this.undone(task);
    this.failures.set(task, (this.failures.get(task) ?? 0) + 1);
    this.stages[task] = HAS_FAILED;
    this.done[task] = 0;
    this.doubt[task] = 0;
    return undefined;
  }

  private isDone(task: number): boolean {
    return Math.abs(this.done[task] - 1) <= ROUNDING + this.doubt[task] && this.done[task] < Infinity;
  }

  private undone(task: number): string {
    const percent = Number((100 * this.done[task]).toPrecision(10));
    return `${this.name(task)} finishes at ${this.at(this.finishes[task])} with ${percent}% of it done`;
  }

  /** `time` is what the whole task would take at this piece's size. */
  private addProgress(task: number, from: number, to: number, time: number): void {
    const { done, doubt } = this;
    const worked = to - from;
    const lastDigits = LAST_DIGITS * Math.abs(to);
    if (worked < -lastDigits) return;
    if (time > 0) {
      done[task] += Math.max(0, worked) / time;
      doubt[task] = Math.max(doubt[task], lastDigits / time);
    } else done[task] = worked > lastDigits ? Infinity : Math.max(1, done[task]);
  }

  private name(task: number): string {
    return `task ${quote(nameOf(this.instance, task))}`;
  }

  private at(time: number): number {
    return this.instance.clock.reading(time);
  }
}

function obeys(rule: SizeRule | undefined, size: number): boolean {
  if (!rule) return true;
  const { min = 1, max = Infinity, multipleOf = 1, only, list } = rule;
  const isOfFamily = !only || (only === "squares" ? Number.isInteger(Math.sqrt(size)) : (size & (size - 1)) === 0);
  return size >= min && size <= max && size % multipleOf === 0 && isOfFamily && (list?.includes(size) ?? true);
}
