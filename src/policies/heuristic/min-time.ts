import { byEachTask } from "../online/rule.js";

export const minTime = byEachTask(
  import.meta.url,
  "every task at its fastest size, then LIST",
  "longest-path",
  (instance, task) => instance.fastestSize(task),
);
