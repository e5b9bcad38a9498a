// Sizes tasks as they start, from what the LP wants for them and from the state of the machine.
import { empty } from "../../../base/arrays.js";
import { NONE, TaskHeap } from "../../../base/task-heap.js";
import { isBelow, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import type { Scheduler, EngineEvent, Start } from "../../../engine/scheduler.js";
import { Capacity } from "../../../model/capacity.js";
import type { Guide } from "./guide.js";
import type { Hedge } from "./hedge.js";
import { Outlook } from "./outlook.js";
import { CAUTION, type Style } from "./style.js";

/** Waiting tasks that others may pass at one event. */
const MOST_PASSED = 6;

/** With round times, the two sides are often equal, and the last digits must not decide. Those depend on the unit. */
function exceeds(value: number, limit: number): boolean {
  return isBelow(limit, value, SOLVER_ROUNDING);
}

export class AdaptiveRule implements Scheduler {
  readonly state: Outlook;
  private style: Style;
  /** For working out what would be free. */
  private readonly draft: Capacity;
  private readonly starts: Start[] = [];
  /** The ready tasks that do not start at this event. */
  private readonly passed: number[] = [];

  constructor(
    readonly guide: Guide,
    private readonly calm: Style,
    error = 0,
    /** Without it, no task is widened for fear that it fails. */
    private readonly hedge?: Hedge,
  ) {
    this.style = calm;
    this.draft = new Capacity(guide.instance);
    this.state = new Outlook(guide, calm.fastPathWeight);
    this.state.error = error;
  }

  decide(event: EngineEvent): Start[] {
    this.state.observe(event);
    return this.choose();
  }

  /** For the event that the state has last observed. */
  choose(): Start[] {
    const { state, starts } = this;
    empty(starts);
    if (state.free.processors === 0 || state.readyCount === 0) return starts;
    if (state.error > 0) this.style = cautious(this.calm, state.error);
    state.look();
    const isStage =
      state.readyCount > 1 &&
      state.admitted === 1 &&
      state.readyCount <= state.free.processors &&
      !exceeds(this.style.stageThreshold * state.demand, state.free.processors);
    if (!isStage || !this.startStage()) this.startInTurn();
    return starts;
  }

  private start(task: number, size: number): void {
    const processors = this.guide.usable(task, size);
    this.starts.push({ task, processors });
    this.state.start(task, processors);
  }

  /** `supply` is the free processors over those that the ready tasks want. */
  private wantOf(task: number, supply: number): number {
    const { guide, state, style } = this;
    const urgency = Math.min(1, guide.tail[task] / state.horizon);
    const share = exceeds(1, supply) ? Math.max(supply, style.scarceShare) : 1 + style.spareShare * (supply - 1);
    return guide.want[task] * style.width * urgency * (1 + style.pathWidening * state.pressure) * share;
  }

  private startInTurn(): void {
    const { guide, state, style, passed } = this;
    const { times } = guide;
    let { demand } = state;
    // Once a task waits for more processors, only those may pass it that take no longer than this.
    let window = Infinity;
    while (state.free.processors > 0 && state.readyCount > passed.length && passed.length < MOST_PASSED) {
      const task = state.takeReady();
      const room = state.free.largestSize(task, guide.fastest[task]);
      const most = room && guide.instance.granted(task, room);
      const demandWithTask = demand;
      demand -= guide.want[task];
      if (window < Infinity && (most === 0 || exceeds(times.time(task, most), window))) {
        passed.push(task);
        continue;
      }
      const size = this.sizeOf(task, this.supplyFor(task, demandWithTask), most);
      const wait = size > most ? this.worthWaiting(task, size, most) : 0;
      if (wait > 0 && window === Infinity) window = wait * style.passingTime;
      if (most === 0 || wait > 0) {
        passed.push(task);
        continue;
      }
      const least = window < Infinity ? guide.sizeWithin(task, window, most) : 1;
      this.start(task, Math.max(least, Math.min(size, most)));
    }
    for (let index = 0; index < passed.length; index++) state.putBack(passed[index]);
    empty(passed);
  }

  /** The free processors over those that are wanted, by the ready tasks that the resources could hold. */
  private supplyFor(task: number, demand: number): number {
    const { admitted, free } = this.state;
    return free.processors / Math.max(1, admitted < 1 ? this.guide.want[task] : 0, demand * admitted);
  }

  /** What the task wants; or all that it can get now, if that adds little to its work. */
  private sizeOf(task: number, supply: number, most: number): number {
    const { guide, style } = this;
    const size = this.hedged(task, guide.nearest(task, this.wantOf(task, supply)));
    if (size >= most) return size;
    const allowance = 1 + SOLVER_ROUNDING + style.cheapWork * Math.min(1, supply);
    return most * guide.times.time(task, most) < size * guide.times.time(task, size) * allowance ? most : size;
  }

  private hedged(task: number, size: number): number {
    return this.hedge?.sizeFor(task, size, this.state) ?? size;
  }

  /** How long the task should wait for more processors; 0 if it does better on those that are free. */
  private worthWaiting(task: number, size: number, most: number): number {
    const { state, draft } = this;
    const { times, instance } = this.guide;
    const { free, running, sizes } = state;
    const atOnce = most > 0 ? times.time(task, most) : 0;
    let wait = 0;
    let best = most > 0 ? 0 : -Infinity;
    let offer = 0;
    draft.copyFrom(free);
    for (let i = running.length - 1; i >= 0 && offer < size; i--) {
      draft.give(running[i], sizes[running[i]]);
      const room = draft.largestSize(task, size);
      if (room === 0) continue;
      offer = instance.granted(task, room);
      const delay = state.timeLeft(running[i]);
      const time = times.time(task, offer);
      const gain = size * (atOnce - delay - time) - free.processors * delay;
      if (gain > best + SOLVER_ROUNDING * size * (atOnce + delay + time)) {
        wait = delay;
        best = gain;
      }
    }
    return wait;
  }

  /** Starts all ready tasks, with sizes that make them end in step. False if they would be too slow. */
  private startStage(): boolean {
    const { guide, state, style, draft } = this;
    const tasks: number[] = [];
    const sizes: number[] = [];
    let allFit = true;
    draft.copyFrom(state.free);
    while (tasks.length < state.readyCount) {
      const task = state.takeReady();
      const limit = guide.durations[task] * style.stageStretch;
      const least = guide.sizeWithin(task, limit, Math.ceil(guide.want[task] * (1 - SOLVER_ROUNDING)));
      const size: number = allFit ? this.hedged(task, least) : least;
      tasks.push(task);
      sizes.push(size);
      allFit &&= draft.fits(task, size);
      draft.take(task, size);
    }
    if (!allFit) {
      for (const task of tasks) state.putBack(task);
      return false;
    }
    this.widenStage(tasks, sizes);
    for (let i = 0; i < tasks.length; i++) this.start(tasks[i], sizes[i]);
    return true;
  }

  /** Hands out what the draft has to spare, each time to the task that would end last. */
  private widenStage(tasks: readonly number[], sizes: number[]): void {
    const { guide, state, style, draft } = this;
    const { times, durations, tail, instance } = guide;
    const supply = Math.max(1, state.free.processors / state.demand);
    const byEnd = new TaskHeap(SOLVER_ROUNDING);
    const offer = (i: number): void =>
      byEnd.add(times.time(tasks[i], sizes[i]) + style.stagePathWeight * (tail[tasks[i]] - durations[tasks[i]]), i);
    for (let i = 0; i < tasks.length; i++) offer(i);
    while (draft.processors > 0 && byEnd.first !== NONE) {
      const i = byEnd.removeFirst();
      const task = tasks[i];
      const step = instance.granted(task, sizes[i] + Math.min(draft.processors, 1 + (sizes[i] >> 4)));
      const size = Math.min(guide.fastest[task], Math.max(step, instance.sizeAbove(task, sizes[i])));
      const isTooWide =
        exceeds(size, style.width * this.wantOf(task, supply)) &&
        size * times.time(task, size) > (1 + SOLVER_ROUNDING + style.cheapWork) * guide.work[task];
      if (size === sizes[i] || isTooWide) continue;
      draft.give(task, sizes[i]);
      if (draft.fits(task, size)) {
        sizes[i] = size;
        offer(i);
      }
      draft.take(task, sizes[i]);
    }
  }
}

function cautious(calm: Style, error: number): Style {
  const style = { ...calm };
  for (const key in CAUTION) style[key as keyof Style] += CAUTION[key as keyof Style]! * error;
  return style;
}
