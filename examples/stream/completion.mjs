// A metric: the mean time from a job's arrival to the finish of its last task.

export default function completion(instance, result) {
  const timeOfJob = new Map();
  // The result lists the tasks in the instance's order.
  for (const [task, { finish }] of result.tasks.entries()) {
    const { job, arrival } = instance.data(task);
    timeOfJob.set(job, Math.max(timeOfJob.get(job) ?? 0, finish - arrival));
  }

  let total = 0;
  for (const time of timeOfJob.values()) total += time;
  return { job_completion_time: total / timeOfJob.size };
}
