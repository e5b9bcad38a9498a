// Runs one batch, in whichever thread it is given to.
import { InputError, messageOf } from "../base/errors.js";
import { unitAt, type Plan } from "../scenario/plan.js";
import { encodeLine } from "../store/journal-line.js";
import { failuresOf } from "../store/records.js";
import { NONE, showPlace, type Batch, type BatchResult } from "./batch.js";
import type { UnitRunner } from "./unit-runner.js";

/** Results go back at least this often, so that a kill loses little. */
const BATCH_MS = 50;

/** `beforeMove` is called while the batch's position still shows the place that it leaves. */
export async function runBatch(
  runner: UnitRunner,
  plan: Plan,
  { units, policies, faults, position }: Batch,
  beforeMove?: () => void,
): Promise<BatchResult> {
  const result: BatchResult = { done: 0, runs: 0, lines: "", failures: [], warnings: new Map() };
  const warn = (topic: string, message: string): void => {
    if (!result.warnings.has(topic)) result.warnings.set(topic, message);
  };
  try {
    const began = performance.now();
    for (const [order, index] of units.entries()) {
      const onPolicy = (policy: number, metric = NONE): void => {
        beforeMove?.();
        showPlace(position, { unit: index, policy, metric });
      };
      onPolicy(NONE);
      const unit = unitAt(plan, index);
      const record = await runner.run(unit, policies[order], { faults: faults[index] ?? {}, onPolicy, warn });
      result.lines += encodeLine(plan, unit, record);
      result.failures.push(...failuresOf(plan, unit, record));
      result.runs += policies[order].length;
      result.done++;
      if (performance.now() - began > BATCH_MS) break;
    }
  } catch (error) {
    result.error = { isInput: error instanceof InputError, message: messageOf(error) };
  }
  return result;
}
