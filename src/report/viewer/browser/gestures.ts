// What the mouse, the wheel and fingers do on a schedule. The style sheet leaves an upright swipe to the browser.
import type { Panel, Spot } from "./panel.js";
import type { State } from "./state.js";
import type { View } from "./view.js";

/** In pixels: how far a pointer may move and still click, and how far it may miss a task. */
const MOUSE = { slop: 4, reach: 2 };
const FINGER = { slop: 10, reach: 12 };
/** So many pixels of the wheel double the scale. A wheel that counts lines has so many pixels to a line. */
const WHEEL = { doubling: 300, line: 30 };

/** `onClick` is told how far down the window a click or a tap was. */
export function listenToPointers(panel: Panel, view: View, onClick: (y: number) => void): void {
  const { surface } = panel;
  /** The pointers that are down, and where each was last. */
  const grips = new Map<number, Spot>();
  let isFinger = false;
  let isDragging = false;

  const hover = (spot?: Spot): void =>
    view.change((state) => {
      state.hovered = spot && panel.attemptAt(spot, MOUSE.reach);
      panel.showTip(state.hovered, spot);
    });

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    grips.set(event.pointerId, event);
    isFinger = event.pointerType === "touch";
    isDragging = grips.size > 1;
  });
  surface.addEventListener("pointermove", (event) => {
    const last = grips.get(event.pointerId);
    if (!last) return hover(event);
    isDragging ||= distance(last, event) > (isFinger ? FINGER : MOUSE).slop;
    if (!isDragging) return;
    const other = [...grips.values()].find((grip) => grip !== last);
    grips.set(event.pointerId, event);
    panel.showTip();
    view.change((state) =>
      other ? pinch(state, panel, other, last, event) : drag(state, panel, last, event, isFinger),
    );
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    surface.addEventListener(type, (event) => grips.delete(event.pointerId));
  }
  surface.addEventListener("pointerleave", () => hover());
  // Not on pointerup: the click that follows a tap would then land on the details, which have just opened there.
  surface.addEventListener("click", (event) => {
    if (isDragging) return;
    const { reach } = isFinger ? FINGER : MOUSE;
    view.change((state) => {
      if (panel.hasArrowAt(event, reach)) state.select(state.selected);
      else state.selected = panel.attemptAt(event, reach);
    });
    onClick(event.clientY);
  });
  surface.addEventListener("wheel", (event) => turnWheel(event, panel, view), { passive: false });
}

function distance(a: Spot, b: Spot): number {
  const [across, down] = [a.clientX - b.clientX, a.clientY - b.clientY];
  return Math.sqrt(across * across + down * down);
}

function drag({ time, lanes }: State, panel: Panel, from: Spot, to: Spot, isFinger: boolean): void {
  const [before, after] = [panel.fractionsAt(from), panel.fractionsAt(to)];
  time.pan(before.across - after.across);
  if (!isFinger) lanes.pan(before.up - after.up);
}

/** One finger has moved, and the other is still. Side by side they zoom time, and one above the other the processors. */
function pinch({ time, lanes }: State, panel: Panel, still: Spot, from: Spot, to: Spot): void {
  const [anchor, before, after] = [still, from, to].map((spot) => panel.fractionsAt(spot));
  const factor = Math.max(1, distance(still, to)) / Math.max(1, distance(still, from));
  if (Math.abs(still.clientX - to.clientX) >= Math.abs(still.clientY - to.clientY)) {
    time.zoom(factor, anchor.across);
    lanes.pan((before.up - after.up) / 2);
  } else {
    lanes.zoom(factor, anchor.up);
    time.pan((before.across - after.across) / 2);
  }
}

/** A touchpad reports a pinch as the wheel with Ctrl. */
function turnWheel(event: WheelEvent, panel: Panel, view: View): void {
  const { deltaX, deltaY, shiftKey } = event;
  const isSideways = Math.abs(deltaX) > Math.abs(deltaY);
  const { scrollHeight, clientHeight } = document.documentElement;
  const mayScroll = view.isCompact || scrollHeight > clientHeight;
  if (mayScroll && !(isSideways || shiftKey || event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  const turn = (isSideways ? deltaX : deltaY) * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL.line);
  const factor = turn < 0 ? 1 - turn / WHEEL.doubling : 1 / (1 + turn / WHEEL.doubling);
  const { across, up } = panel.fractionsAt(event);
  view.change(({ time, lanes }) => {
    if (shiftKey) lanes.zoom(factor, up);
    else if (isSideways) time.pan(turn / panel.surface.clientWidth);
    else time.zoom(factor, across);
  });
}
