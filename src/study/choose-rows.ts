// Decides which stored rows are kept, and so which are to be run.
import type { Discard } from "../store/discards.js";
import type { Store, Work } from "../store/store.js";
import type { Request } from "./request.js";
import { spotCheck } from "./spot-check.js";

/** Afterwards the store holds just the rows to keep. */
export async function chooseRows(store: Store, request: Request): Promise<Work> {
  const discards: Discard[] = [];
  if (store.hasEarlierRows()) {
    discards.push(...unwantedRows(store, request));
    discards.push(...(await unrepeatableRows(store, request)));
  }
  await store.claim(discards, request.warn);
  return store.workLeft();
}

/** What the user has asked to be run again. */
function unwantedRows(store: Store, { renewal, rerun, shard }: Request): Discard[] {
  if (renewal === "force") return [store.discardOf(undefined, shard)];
  return rerun.length > 0 ? [store.discardOf(rerun, shard)] : [];
}

/** All rows of the policies that fail the spot check. */
async function unrepeatableRows(store: Store, { rerun, jobs, warn }: Request): Promise<Discard[]> {
  // Another shard may begin to renew the rows while we check them, so the files are named first.
  const { files } = store.discardOf();
  const stale = await spotCheck(store, rerun, jobs);
  if (stale.size === 0) return [];
  // A metric's one cause stands for all policies.
  const causes = [...new Set(stale.values())];
  store.refuseStale(causes);
  for (const { text } of causes) warn(`${text}. All its rows are run again`);
  return [{ files, policies: store.signaturesOf([...stale.keys()]) }];
}
