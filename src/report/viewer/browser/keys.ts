// What each key does. Steps from one attempt to another follow the leading schedule.
import type { ViewedSchedule } from "./data.js";
import type { State } from "./state.js";

type Action = (state: State) => void;

const ZOOM = 1.5;
/** As a share of what is in view. */
const PAN = 0.15;

/** Goes `by` places along an order of attempts, and round at its ends. */
function step(state: State, order: readonly number[], by: number): void {
  const place = order.indexOf(state.current ?? -1);
  state.select(order.at(place < 0 ? Math.min(0, by) : (place + by) % order.length));
}

function along(orderOf: (schedule: ViewedSchedule) => readonly number[], by: number): Action {
  return (state) => state.leading && step(state, orderOf(state.leading), by);
}

/** A key that is held down would otherwise sort a large schedule in each frame. */
const startOrders = new WeakMap<ViewedSchedule, number[]>();

function byStart(schedule: ViewedSchedule): number[] {
  const { start } = schedule;
  const order = startOrders.get(schedule) ?? [...start.keys()].sort((a, b) => start[a] - start[b]);
  startOrders.set(schedule, order);
  return order;
}

const byChain = ({ chain }: ViewedSchedule): readonly number[] => chain;

function lastPredecessor(state: State): void {
  const { current, leading, attempts, data } = state;
  if (current === undefined || !leading) return;
  const choices = data.predecessors[attempts.taskOf(current)].map((other) => attempts.lastOf(other));
  if (choices.length > 0) state.select(choices.reduce((a, b) => (leading.finish[b] > leading.finish[a] ? b : a)));
}

function firstSuccessor(state: State): void {
  const { current, leading, attempts, successors } = state;
  if (current === undefined || !leading) return;
  const choices = successors[attempts.taskOf(current)].map((other) => attempts.firstOf(other));
  if (choices.length > 0) state.select(choices.reduce((a, b) => (leading.start[b] < leading.start[a] ? b : a)));
}

function nextAttempt(state: State): void {
  const { current, attempts } = state;
  if (current !== undefined) step(state, attempts.allOf(attempts.taskOf(current)), 1);
}

const ACTIONS = new Map<string, Action>([
  ["+", (state) => state.zoom("time", ZOOM)],
  ["=", (state) => state.zoom("time", ZOOM)],
  ["-", (state) => state.zoom("time", 1 / ZOOM)],
  ["0", (state) => state.reset()],
  ["ArrowLeft", ({ time }) => time.pan(-PAN)],
  ["ArrowRight", ({ time }) => time.pan(PAN)],
  ["i", (state) => state.zoom("lanes", ZOOM)],
  ["o", (state) => state.zoom("lanes", 1 / ZOOM)],
  ["w", ({ lanes }) => lanes.pan(PAN)],
  ["s", ({ lanes }) => lanes.pan(-PAN)],
  ["n", along(byStart, 1)],
  ["p", along(byStart, -1)],
  [".", along(byChain, 1)],
  [",", along(byChain, -1)],
  ["[", lastPredecessor],
  ["]", firstSuccessor],
  ["a", nextAttempt],
  ["z", (state) => state.select(state.current, true)],
  ["c", (state) => (state.showsChain = !state.showsChain)],
  ["Escape", (state) => state.select(undefined)],
]);

export function actionOf(key: string): Action | undefined {
  return ACTIONS.get(key);
}

/** The browser's own shortcuts stay its own. AltGr, which some layouts need for brackets, is Ctrl and Alt together. */
export function isShortcut({ metaKey, ctrlKey, altKey }: KeyboardEvent): boolean {
  return !metaKey && ctrlKey === altKey;
}
