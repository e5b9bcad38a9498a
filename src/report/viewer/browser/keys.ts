import type { State } from "./state.js";

/** What each key does. Steps from one attempt to another follow the first schedule. */
export function keyActions(state: State): Map<string, () => void> {
  const { time, lanes, data, attempts } = state;
  const { start, finish, chain } = data.schedules[0];
  const byStart = [...start.keys()].sort((a, b) => start[a] - start[b]);
  const step = (order: readonly number[], by: number) => (): void => {
    const place = order.indexOf(state.current ?? -1);
    state.select(order.at(place < 0 ? Math.min(0, by) : (place + by) % order.length));
  };
  /** Goes to the nearest of the attempts that the picked task leads to. */
  const follow = (linked: (task: number) => number[], isNearer: (a: number, b: number) => boolean) => (): void => {
    const choices = state.current === undefined ? [] : linked(attempts.taskOf(state.current));
    if (choices.length > 0) state.select(choices.reduce((a, b) => (isNearer(b, a) ? b : a)));
  };
  const before = (task: number): number[] => data.predecessors[task].map((other) => attempts.lastOf(other));
  const after = (task: number): number[] => state.successors[task].map((other) => attempts.firstOf(other));
  const nextAttempt = (): void => {
    if (state.current !== undefined) step(attempts.allOf(attempts.taskOf(state.current)), 1)();
  };
  return new Map(
    Object.entries({
      "+": () => time.zoom(1.5),
      "=": () => time.zoom(1.5),
      "-": () => time.zoom(1 / 1.5),
      "0": () => state.reset(),
      ArrowLeft: () => time.pan(-0.15),
      ArrowRight: () => time.pan(0.15),
      i: () => lanes.zoom(1.5),
      o: () => lanes.zoom(1 / 1.5),
      w: () => lanes.pan(0.15),
      s: () => lanes.pan(-0.15),
      n: step(byStart, 1),
      p: step(byStart, -1),
      ".": step(chain, 1),
      ",": step(chain, -1),
      "[": follow(before, (a, b) => finish[a] > finish[b]),
      "]": follow(after, (a, b) => start[a] < start[b]),
      a: nextAttempt,
      c: () => (state.showsChain = !state.showsChain),
      Escape: () => state.select(undefined),
    }),
  );
}
