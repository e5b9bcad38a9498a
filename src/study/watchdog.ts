import { POLICY, UNIT } from "./batch.js";

/**
 * Calls `onTimeout` once a worker has spent `seconds` in one run. Returns the function that stops the watch.
 * It counts ticks, not the clock, so the time that a laptop sleeps is not held against the run.
 */
export function watchRun(
  position: Int32Array,
  seconds: number,
  onTimeout: (unit: number, policy: number) => void,
): () => void {
  const tickMs = Math.max(1, Math.min(100, seconds * 100));
  let [unit, policy, ticks] = [-1, -1, 0];
  const timer = setInterval(() => {
    const [nowUnit, nowPolicy] = [Atomics.load(position, UNIT), Atomics.load(position, POLICY)];
    ticks = nowUnit === unit && nowPolicy === policy ? ticks + 1 : 0;
    [unit, policy] = [nowUnit, nowPolicy];
    if (policy >= 0 && ticks * tickMs >= seconds * 1000) onTimeout(unit, policy);
  }, tickMs);
  return () => clearInterval(timer);
}
