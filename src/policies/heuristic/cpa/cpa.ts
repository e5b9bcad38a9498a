// Critical Path and Area: Rădulescu and van Gemund (2001).
import { allotThenList } from "../../../scheduling/allot-then-list.js";
import { Growth } from "./growth.js";

export const cpa = allotThenList(
  import.meta.url,
  "grows critical tasks until the critical path meets work / m, then LIST",
  (instance, tools) => {
    const growth = new Growth(instance, tools);
    growth.growFor(instance.processors);
    return growth.allotment();
  },
);
