import { NONE, placeIn, type Place } from "./batch.js";

/**
 * Calls `onTimeout` once a thread has spent `seconds` in one place. Returns the function that stops the watch.
 * It counts ticks, not the clock, so the time that a laptop sleeps is not held against the run.
 */
export function watchRun(position: Int32Array, seconds: number, onTimeout: (place: Place) => void): () => void {
  const tickMs = Math.max(1, Math.min(100, seconds * 100));
  let last = placeIn(position);
  let ticks = 0;
  const timer = setInterval(() => {
    const now = placeIn(position);
    const hasMoved = now.unit !== last.unit || now.policy !== last.policy || now.metric !== last.metric;
    ticks = hasMoved ? 0 : ticks + 1;
    last = now;
    if (now.policy !== NONE && ticks * tickMs >= seconds * 1000) onTimeout(now);
  }, tickMs);
  return () => clearInterval(timer);
}
