// The entry of a worker thread in a study without a user's module.
import { fromBundle } from "../base/bundle.js";
import type * as Worker from "./worker.js";

const worker = await fromBundle<typeof Worker>("study/worker");

export const { close } = worker;
export default worker.default;
