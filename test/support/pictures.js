// What the tests of the Gantt chart and of the viewer draw.

/** One task at a time: fetch until 1, train until 3, 5 and 7, and report until 10. There is no limit on disk. */
export const GPU_JOBS = {
  processors: 1,
  resources: { gpu: 2, memory: "4G" },
  tasks: [
    { id: "fetch", times: [1], memory: "1G" },
    { id: "train", times: [2], memory: "2G", resources: { gpu: 1 }, failures: 2 },
    { id: "report", times: [3], resources: { disk: 7 } },
  ],
  edges: [
    ["fetch", "train"],
    ["train", "report"],
  ],
};

/** Each row is a piece: task, start, finish, processors, and "fails" if a failed attempt ends with it. */
export function scheduleFrom(rows) {
  const pieces = {
    task: Int32Array.from(rows, (row) => row[0]),
    start: Float64Array.from(rows, (row) => row[1]),
    finish: Float64Array.from(rows, (row) => row[2]),
    size: Int32Array.from(rows, (row) => row[3]),
    fails: Int32Array.from(rows, (row) => Number(row[4] === "fails")),
  };
  return { tasks: Math.max(...pieces.task) + 1, pieces, makespan: Math.max(...pieces.finish), resizes: false };
}
