import type { State } from "./state.js";

/** What each key does. Steps from task to task follow the first schedule. */
export function keyActions(state: State): Map<string, () => void> {
  const { time, lanes, data } = state;
  const { start, finish, chain } = data.schedules[0];
  const byStart = [...data.ids.keys()].sort((a, b) => start[a] - start[b]);
  const step = (order: readonly number[], by: number) => (): void => {
    const place = order.indexOf(state.current ?? -1);
    state.select(order.at(place < 0 ? Math.min(0, by) : (place + by) % order.length));
  };
  const follow = (lists: readonly (readonly number[])[], isNearer: (a: number, b: number) => boolean) => (): void => {
    const tasks = state.current === undefined ? [] : lists[state.current];
    if (tasks.length > 0) state.select(tasks.reduce((a, b) => (isNearer(b, a) ? b : a)));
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
      "[": follow(data.predecessors, (a, b) => finish[a] > finish[b]),
      "]": follow(state.successors, (a, b) => start[a] < start[b]),
      c: () => (state.showsChain = !state.showsChain),
      Escape: () => state.select(undefined),
    }),
  );
}
