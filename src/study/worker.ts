// The entry of a worker thread.
import { workerData } from "piscina";
import { InputError, messageOf } from "../model/errors.js";
import { POLICY, UNIT, type Batch, type BatchResult, type WorkerSetup } from "./batch.js";
import { encodeRecord } from "../store/journal.js";
import { UnitRunner } from "./unit-runner.js";

/** Results go back at least this often, so that a kill loses little. */
const BATCH_MS = 50;

const { plan, baseDir, fingerprint } = workerData as WorkerSetup;
let runner: UnitRunner | undefined;

export default async function runBatch({ units, faults, position }: Batch): Promise<BatchResult> {
  const result: BatchResult = { done: 0, lines: "", failures: [], warnings: new Map() };
  const onPolicy = (index: number): void => void Atomics.store(position, POLICY, index);
  const warn = (topic: string, message: string): void => {
    if (!result.warnings.has(topic)) result.warnings.set(topic, message);
  };
  try {
    runner ??= await UnitRunner.create(plan, baseDir);
    const began = performance.now();
    for (const unit of units) {
      Atomics.store(position, UNIT, unit);
      const record = await runner.run(unit, { faults: faults[unit] ?? {}, onPolicy, warn });
      result.lines += encodeRecord(fingerprint, record);
      result.failures.push(...record.failures);
      result.done++;
      if (performance.now() - began > BATCH_MS) break;
    }
  } catch (error) {
    result.error = { isInput: error instanceof InputError, message: messageOf(error) };
  }
  return result;
}
