import { cheapestSize } from "../../model/speedup/sizes.js";
import { byEachTask } from "../online/rule.js";

export const minArea = byEachTask(
  import.meta.url,
  "every task at the size of least work, then LIST",
  "longest-path",
  cheapestSize,
);
