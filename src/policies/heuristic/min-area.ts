import { allot } from "../../model/instance.js";
import { cheapestSize } from "../../model/speedup/sizes.js";
import { allotThenList } from "../../scheduling/allot-then-list.js";

export const minArea = allotThenList(import.meta.url, "every task at the size of least work, then LIST", (instance) =>
  allot(instance, (task) => cheapestSize(instance, task)),
);
