// Sizes tasks as they start, from what the LP wants for them and from the state of the machine.
import { sum } from "../../../base/arrays.js";
import { NONE, TaskHeap } from "../../../base/task-heap.js";
import { isBelow, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import type { Scheduler, EngineEvent, Start } from "../../../engine/scheduler.js";
import type { Guide } from "./guide.js";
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

  constructor(
    readonly guide: Guide,
    private readonly calm: Style,
    error = 0,
  ) {
    this.style = calm;
    this.state = new Outlook(guide, calm.fastPathWeight);
    this.state.error = error;
  }

  decide(event: EngineEvent): Start[] {
    this.state.observe(event);
    return this.choose();
  }

  /** For the event that the state has last observed. */
  choose(): Start[] {
    const { state } = this;
    const starts: Start[] = [];
    if (state.free === 0 || state.readyCount === 0) return starts;
    if (state.error > 0) this.style = cautious(this.calm, state.error);
    state.look();
    const isStage =
      state.readyCount > 1 &&
      state.admitted === 1 &&
      state.readyCount <= state.free &&
      !exceeds(this.style.stageThreshold * state.demand, state.free);
    if (!isStage || !this.startStage(starts)) this.startInTurn(starts);
    return starts;
  }

  private start(starts: Start[], task: number, size: number): void {
    const processors = this.guide.usable(task, size);
    starts.push({ task, processors });
    this.state.start(task, processors);
  }

  /** `supply` is the free processors over those that the ready tasks want. */
  private wantOf(task: number, supply: number): number {
    const { guide, state, style } = this;
    const urgency = Math.min(1, guide.tail[task] / state.horizon);
    const share = exceeds(1, supply) ? Math.max(supply, style.scarceShare) : 1 + style.spareShare * (supply - 1);
    return guide.want[task] * style.width * urgency * (1 + style.pathWidening * state.pressure) * share;
  }

  private startInTurn(starts: Start[]): void {
    const { guide, state, style } = this;
    const { times } = guide;
    const passed: number[] = [];
    let [demand, window] = [state.demand, Infinity];
    while (state.free > 0 && state.readyCount > passed.length && passed.length < MOST_PASSED) {
      const task = state.takeReady();
      const supply = state.free / Math.max(1, guide.want[task] * Number(state.admitted < 1), demand * state.admitted);
      const room = state.room(task);
      const most = room && guide.instance.granted(task, Math.min(room, guide.fastest[task]));
      let size = guide.nearest(task, this.wantOf(task, supply));
      demand -= guide.want[task];
      if (
        size < most &&
        most * times.time(task, most) <
          size * times.time(task, size) * (1 + SOLVER_ROUNDING + style.cheapWork * Math.min(1, supply))
      ) {
        size = most;
      }
      const wait = size > most ? this.worthWaiting(task, size, most) : 0;
      if (wait > 0 && window === Infinity) window = wait * style.passingTime;
      if (most === 0 || wait > 0 || (window < Infinity && exceeds(times.time(task, most), window))) passed.push(task);
      else {
        this.start(
          starts,
          task,
          Math.max(Math.min(size, most), window < Infinity ? guide.sizeWithin(task, window, most) : 1),
        );
      }
    }
    for (const task of passed) state.putBack(task);
  }

  /** How long the task should wait for more processors; 0 if it does better on those that are free. */
  private worthWaiting(task: number, size: number, most: number): number {
    const { state } = this;
    const { times, instance } = this.guide;
    const { free, running, sizes } = state;
    const atOnce = most > 0 ? times.time(task, most) : 0;
    let [wait, best] = [0, most > 0 ? 0 : -Infinity];
    for (let i = running.length - 1, idle = free, memory = state.freeMemory, offer = 0; i >= 0 && offer < size; i--) {
      idle = Math.min(size, idle + sizes[running[i]]);
      memory += instance.memory(running[i], sizes[running[i]]);
      const room = instance.room(task, idle, memory);
      if (room === 0) continue;
      offer = instance.granted(task, room);
      const [delay, time] = [state.timeLeft(running[i]), times.time(task, offer)];
      const gain = size * (atOnce - delay - time) - free * delay;
      if (gain > best + SOLVER_ROUNDING * size * (atOnce + delay + time)) [wait, best] = [delay, gain];
    }
    return wait;
  }

  /** Starts all ready tasks, with sizes that make them end in step. False if they would be too slow. */
  private startStage(starts: Start[]): boolean {
    const { guide, state, style } = this;
    const { times, durations, tail, instance } = guide;
    const supply = Math.max(1, state.free / state.demand);
    const tasks = Array.from({ length: state.readyCount }, () => state.takeReady());
    const sizes = tasks.map((task) => {
      const limit = durations[task] * style.stageStretch;
      return guide.sizeWithin(task, limit, Math.ceil(guide.want[task] * (1 - SOLVER_ROUNDING)));
    });
    let spare = state.free - sum(sizes);
    let spareMemory = state.freeMemory - sum(tasks.map((task, i) => instance.memory(task, sizes[i])));
    if (spare < 0 || spareMemory < 0) {
      for (const task of tasks) state.putBack(task);
      return false;
    }
    const byEnd = new TaskHeap(SOLVER_ROUNDING);
    const offer = (i: number): void =>
      byEnd.add(times.time(tasks[i], sizes[i]) + style.stagePathWeight * (tail[tasks[i]] - durations[tasks[i]]), i);
    for (let i = 0; i < tasks.length; i++) offer(i);
    while (spare > 0 && byEnd.first !== NONE) {
      const i = byEnd.removeFirst();
      const task = tasks[i];
      const step = instance.granted(task, sizes[i] + Math.min(spare, 1 + (sizes[i] >> 4)));
      const size = Math.min(guide.fastest[task], Math.max(step, instance.sizeAbove(task, sizes[i])));
      const memory = instance.memory(task, size) - instance.memory(task, sizes[i]);
      const isTooWide =
        exceeds(size, style.width * this.wantOf(task, supply)) &&
        size * times.time(task, size) > (1 + SOLVER_ROUNDING + style.cheapWork) * guide.work[task];
      if (size === sizes[i] || isTooWide || size - sizes[i] > spare || memory > spareMemory) continue;
      spareMemory -= memory;
      spare -= size - sizes[i];
      sizes[i] = size;
      offer(i);
    }
    tasks.forEach((task, i) => this.start(starts, task, sizes[i]));
    return true;
  }
}

function cautious(calm: Style, error: number): Style {
  const style = { ...calm };
  for (const key in CAUTION) style[key as keyof Style] += CAUTION[key as keyof Style]! * error;
  return style;
}
