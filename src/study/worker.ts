// The entry of a worker thread.
import { workerData } from "piscina";
import { InputError, messageOf } from "../base/errors.js";
import { closePrograms } from "../policies/outside/conversation.js";
import { unitAt } from "../scenario/plan.js";
import { encodeLine } from "../store/journal-line.js";
import { failuresOf } from "../store/records.js";
import { POLICY, UNIT, type Batch, type BatchResult, type WorkerSetup } from "./batch.js";
import { UnitRunner } from "./unit-runner.js";

/** Results go back at least this often, so that a kill loses little. */
const BATCH_MS = 50;

const setup = workerData as WorkerSetup & { channel: string };
const { plan, channel } = setup;
const runner = new UnitRunner(setup, (message) => {
  const warnings = new BroadcastChannel(channel);
  warnings.postMessage(message);
  warnings.close();
});

export async function close(): Promise<number[]> {
  await closePrograms();
  return [...runner.astray];
}

export default async function runBatch({ units, policies, faults, position }: Batch): Promise<BatchResult> {
  const result: BatchResult = { done: 0, runs: 0, lines: "", failures: [], warnings: new Map() };
  const onPolicy = (index: number): void => void Atomics.store(position, POLICY, index);
  const warn = (topic: string, message: string): void => {
    if (!result.warnings.has(topic)) result.warnings.set(topic, message);
  };
  try {
    const began = performance.now();
    for (const [place, index] of units.entries()) {
      Atomics.store(position, UNIT, index);
      const unit = unitAt(plan, index);
      const record = await runner.run(unit, policies[place], { faults: faults[index] ?? {}, onPolicy, warn });
      result.lines += encodeLine(plan, unit, record);
      result.failures.push(...failuresOf(plan, unit, record));
      result.runs += policies[place].length;
      result.done++;
      if (performance.now() - began > BATCH_MS) break;
    }
  } catch (error) {
    result.error = { isInput: error instanceof InputError, message: messageOf(error) };
  }
  return result;
}
