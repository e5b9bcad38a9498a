// The entry of a worker thread.
import { workerData } from "piscina";
import { closePrograms } from "../policies/outside/conversation.js";
import type { Batch, BatchResult, WorkerSetup } from "./batch.js";
import { runBatch } from "./run-batch.js";
import { UnitRunner } from "./unit-runner.js";

const setup = workerData as WorkerSetup & { channel: string };
const runner = new UnitRunner(setup, (message) => {
  const warnings = new BroadcastChannel(setup.channel);
  warnings.postMessage(message);
  warnings.close();
});

export async function close(): Promise<number[]> {
  await closePrograms();
  return [...runner.astray];
}

export default (batch: Batch): Promise<BatchResult> => runBatch(runner, setup.plan, batch);
