// The entry of a worker thread in a study without a user's module.
import { openBundle } from "../launcher/bundle.js";
import type * as Worker from "./worker.js";

const worker = await (openBundle()?.load<typeof Worker>("study/worker") ?? import("./worker.js"));

export const { close } = worker;
export default worker.default;
