// What keeps the advice from gaining more, in sentences.
import { sum } from "../base/arrays.js";
import { plural, quote } from "../base/errors.js";
import type { Advice } from "./answer.js";
import { namesOf } from "./caveats.js";
import type { Counts } from "./choices.js";
import { percent } from "./doubt.js";
import { memoryIn } from "./limits.js";
import { hasRoom } from "./memory.js";
import type { PipelineModel } from "./model.js";
import { LEAST_LOAD } from "./profiles.js";
import type { Rule } from "./rules.js";
import type { Found } from "./search.js";

/** A rule is worth a remark if it holds this share of all core-seconds. */
const HEAVY_SHARE = 0.05;
/** With fewer threads, few cores can be idle. */
const WIDE = 4;
/** A rule might use more threads if its load is above this share of those that it has. */
const BUSY = 0.7;

/** What the advice forgoes for safety. `next` is the measurement that could prove it. */
export function caveatsOnRisk(model: PipelineModel, { counts, unproven }: Found, next: Advice["next"]): string[] {
  if (!unproven || !next) return [];
  const gain = percent(1 - model.time(unproven) / model.time(counts));
  const example = `${plural(next.threads, "thread")} for ${quote(next.rule)}`;
  return [
    `By the estimate, other counts are ${gain} faster, among them ${example}. They might also be slower, so they are not advised until they are measured.`,
  ];
}

/** Heavy rules that the advice cannot help, though their owner may. */
export function caveatsOnHeavyRules(model: PipelineModel, counts: Counts): string[] {
  const { tasks, cores, limits } = model.setting;
  const weights = counts.map((count, rule) => model.coreSeconds(rule, count));
  const leastWeight = HEAVY_SHARE * sum(weights);
  const idle: Rule[] = [];
  const cramped: Rule[] = [];
  model.rules.forEach((rule, index) => {
    if (weights[index] <= leastWeight || rule.load === undefined) return;
    const threads = model.choices.widest(index, counts[index]);
    if (rule.curve === "unknown" && rule.load < LEAST_LOAD && threads >= WIDE) idle.push(rule);
    const wantsMore = !rule.leftBecause && rule.load > BUSY * threads && rule.jobs.length * threads < cores;
    if (wantsMore && !hasRoom(tasks.pipeline, rule, threads + 1, memoryIn(limits))) cramped.push(rule);
  });

  const caveats: string[] = [];
  if (idle.length > 0) {
    caveats.push(
      `The load of ${namesOf(idle)} is below 1. Either most of the cores are idle, or some CPU time was missed. A run on fewer threads would tell.`,
    );
  }
  if (cramped.length > 0) {
    const limit = tasks.pipeline.engine === "nextflow" ? "what is declared" : "the limit on memory";
    caveats.push(
      `With more threads, the memory of ${namesOf(cramped)} might grow past ${limit}. Raise that, and more may be gained.`,
    );
  }
  return caveats;
}
