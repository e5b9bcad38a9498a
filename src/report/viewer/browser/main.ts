// Ties the page's controls to the state, and redraws at most once a frame.
import type { ViewerData } from "./data.js";
import { describePicked } from "./details.js";
import { keyActions } from "./keys.js";
import { Panel } from "./panel.js";
import { State, timeText } from "./state.js";

const byId = (id: string): HTMLElement => document.getElementById(id)!;
const state = new State(JSON.parse(byId("data").textContent!) as ViewerData);
const sections = document.querySelectorAll("section");
const panels = state.data.schedules.map((schedule, index) => new Panel(sections[index], schedule, state));
const search = byId("search") as HTMLInputElement;
const actions = keyActions(state);

let [isPending, drawnView, described] = [false, "", -1 as number | undefined];

function draw(): void {
  isPending = false;
  const { time, lanes, showsChain, current } = state;
  const view = [time.from, time.length, lanes.from, lanes.length, showsChain, innerWidth, innerHeight].join();
  if (view !== drawnView) for (const panel of panels) panel.drawGround();
  for (const panel of panels) panel.drawPicked();
  if (current !== described) byId("details").replaceChildren(...describePicked(state));
  [drawnView, described] = [view, current];
  const { tickAtOrigin } = state.data;
  byId("range").textContent =
    `time ${timeText(tickAtOrigin + time.from)} to ${timeText(tickAtOrigin + time.to)}, processors ${Math.floor(lanes.from) + 1} to ${Math.ceil(lanes.to)}`;
  byId("chain").setAttribute("aria-pressed", String(showsChain));
}

function listen<K extends keyof HTMLElementEventMap>(
  target: HTMLElement,
  type: K,
  act: (event: HTMLElementEventMap[K]) => void,
): void {
  const handle = (event: HTMLElementEventMap[K]): void => {
    act(event);
    if (!isPending) requestAnimationFrame(draw);
    isPending = true;
  };
  target.addEventListener(type, handle, { passive: false });
}

for (const panel of panels) {
  const { surface } = panel;
  let grip: { at: [number, number]; moved: number } | undefined;
  listen(surface, "wheel", (event) => {
    event.preventDefault();
    const [across, up] = panel.fractionsAt(event);
    const turn = (event.shiftKey ? event.deltaY || event.deltaX : event.deltaY) * (event.deltaMode === 0 ? 1 : 30);
    const factor = turn < 0 ? 1 - turn / 300 : 1 / (1 + turn / 300);
    if (event.shiftKey) return state.lanes.zoom(factor, up);
    state.time.zoom(factor, across);
    state.time.pan(event.deltaX / surface.clientWidth);
  });
  listen(surface, "pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    grip = { at: panel.fractionsAt(event), moved: 0 };
  });
  listen(surface, "pointermove", (event) => {
    if (!grip) return void (state.hovered = panel.attemptAt(event));
    const at = panel.fractionsAt(event);
    state.time.pan(grip.at[0] - at[0]);
    state.lanes.pan(grip.at[1] - at[1]);
    grip = { at, moved: grip.moved + Math.abs(event.movementX) + Math.abs(event.movementY) };
  });
  listen(surface, "pointerup", (event) => {
    if (grip && grip.moved < 4) state.selected = panel.attemptAt(event);
    grip = undefined;
  });
  listen(surface, "pointerleave", () => ([state.hovered, grip] = [undefined, undefined]));
}

/** An exact name comes first, and Enter goes on to the next match. */
function find(isNext: boolean): void {
  const { ids } = state.data;
  const wanted = search.value.trim().toLowerCase();
  const matches = wanted === "" ? [] : [...ids.keys()].filter((task) => ids[task].toLowerCase().includes(wanted));
  matches.sort(
    (a, b) => Number(ids[b] === search.value) - Number(ids[a] === search.value) || ids[a].length - ids[b].length,
  );
  const { attempts, selected } = state;
  const known = selected === undefined ? -1 : matches.indexOf(attempts.taskOf(selected));
  const place = isNext ? (known + 1) % matches.length : 0;
  state.select(matches.length > 0 ? attempts.firstOf(matches[place]) : undefined);
  byId("matches").textContent = matches.length > 0 ? `${place + 1} of ${matches.length}` : wanted && "no such task";
}

let hasEntered = false;
listen(search, "input", () => {
  hasEntered = false;
  find(false);
});
listen(document.documentElement, "keydown", (event) => {
  if (event.target === search) {
    if (event.key === "Enter") find(hasEntered);
    if (event.key === "Escape") panels[0].surface.focus();
    hasEntered ||= event.key === "Enter";
    return;
  }
  const act = event.key === "/" ? (): void => search.select() : actions.get(event.key);
  // AltGr, which some layouts need for brackets, is reported as Ctrl and Alt together.
  if (!act || event.metaKey || event.ctrlKey !== event.altKey) return;
  event.preventDefault();
  if (event.key === "/") search.focus();
  act();
});
listen(document.body, "click", ({ target }) => {
  const { key, attempt } = (target as HTMLElement).dataset;
  if (key) actions.get(key)!();
  if (attempt === undefined) return;
  state.select(Number(attempt));
  byId("details").focus();
});
addEventListener("resize", draw);
draw();
