// The entry of a worker thread.
import { workerData } from "piscina";
import { closePrograms } from "../policies/outside/conversation.js";
import type { Batch, BatchResult, WorkerSetup } from "./batch.js";
import { DiskHost } from "./disk-host.js";
import { runBatch } from "./run-batch.js";
import { UnitRunner } from "./unit-runner.js";

const setup = workerData as WorkerSetup & { channel: string };
const host = new DiskHost(setup, (message) => {
  const warnings = new BroadcastChannel(setup.channel);
  warnings.postMessage(message);
  warnings.close();
});
const runner = new UnitRunner(setup.plan, host);

export async function close(): Promise<number[]> {
  await closePrograms();
  return [...host.astray];
}

export default (batch: Batch): Promise<BatchResult> => runBatch(runner, setup.plan, batch);
