import { ROUNDING } from "../../base/tolerance.js";
import { earliestFinishes } from "../../model/paths.js";
import type { Program } from "../program.js";

const ROUNDS = 6;

/**
 * Lengthens, in place, the `free` tasks: those whose work is the same on fewer processors. Running them faster than
 * needed would only crowd the machine. Along each path they share the slack in proportion to their times, and after
 * some rounds of that, whoever comes first takes what is left.
 */
export function shareSlack(
  { graph, slowest }: Program,
  durations: Float64Array,
  free: readonly number[],
  deadline: number,
): Float64Array {
  const reversed = graph.reversed();
  const [finish, remaining, weight, above, under] = Array.from({ length: 5 }, () => new Float64Array(graph.size));
  const noise = (ROUNDING / 10) * deadline;
  const lengthen = (task: number, by: number): void => {
    durations[task] = durations[task] + by >= slowest[task] - noise ? slowest[task] : durations[task] + by;
  };
  const slackOf = (task: number): number => deadline - (finish[task] - durations[task] + remaining[task]);

  for (let round = 0, open = free; ; round++) {
    earliestFinishes(graph, durations, finish);
    earliestFinishes(reversed, durations, remaining);
    open = open.filter((task) => durations[task] < slowest[task] && slackOf(task) > ROUNDING * deadline);
    if (open.length === 0) return durations;
    weight.fill(0);
    for (const task of open) weight[task] = durations[task];
    if (round === ROUNDS) break;
    // No path through a task weighs more than this, so the shares on any one path add up to at most its slack.
    earliestFinishes(graph, weight, above);
    earliestFinishes(reversed, weight, under);
    for (const task of open) {
      lengthen(task, slackOf(task) * (weight[task] / (above[task] + under[task] - weight[task])));
    }
  }

  const { start, tasks } = graph.incoming;
  for (const task of graph.order) {
    let ready = 0;
    for (let edge = start[task]; edge < start[task + 1]; edge++) ready = Math.max(ready, finish[tasks[edge]]);
    const slack = deadline - ready - remaining[task];
    if (weight[task] > 0 && slack > ROUNDING * deadline) lengthen(task, slack);
    finish[task] = ready + durations[task];
  }
  return durations;
}
