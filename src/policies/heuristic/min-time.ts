import { allot } from "../../model/instance.js";
import { allotThenList } from "../../scheduling/allot-then-list.js";

export const minTime = allotThenList(import.meta.url, "every task at its fastest size, then LIST", (instance) =>
  allot(instance, (task) => instance.fastestSize(task)),
);
