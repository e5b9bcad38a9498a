// Descent on one rule at a time, from the best of some uniform and some balanced starts.
import { sum } from "../base/arrays.js";
import { firstLeast } from "../base/tolerance.js";
import type { Counts, PipelineModel } from "./model.js";

/** The jobs that one search may simulate. Effort is never counted by the clock, so advice repeats. */
const BUDGET = 6_000_000;
/** All rules together may cost this share of the time for the sake of fewer threads. */
const THRIFT = 0.01;

export function drawsFor({ instance }: PipelineModel): number {
  return Math.max(1, Math.min(16, Math.floor(BUDGET / 1000 / instance.size)));
}

export function searchCounts(model: PipelineModel): Counts {
  const { rules, choices, instance } = model;
  const draws = drawsFor(model);
  const mostTrials = Math.max(100, Math.min(4000, BUDGET / (draws * instance.size)));
  const known = new Map<string, number>();
  const timeOf = (counts: Counts): number => {
    if (!known.has(counts.join())) known.set(counts.join(), model.trial(counts, draws));
    return known.get(counts.join())!;
  };
  const fee = THRIFT / rules.length;
  const costOf = (counts: Counts): number =>
    timeOf(counts) * (1 + fee * sum(counts.map((count, rule) => count / choices[rule].at(-1)!)));

  const levels = [...new Set(choices.flat())].sort((a, b) => a - b);
  const uniform = levels.map((level) => choices.map((own) => own.findLast((count) => count <= level) ?? own[0]));
  // As in the LP: a rule pays for its threads, and for its time by how few jobs it has to share the machine.
  const balanced = [0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1, 2, 4].map((price) =>
    rules.map(({ tasks, timeOn }, rule) =>
      firstLeast(choices[rule], (l) => (l + (price * model.cores) / tasks.length) * timeOn(l)),
    ),
  );
  const starts = [...new Map([...uniform, ...balanced].map((counts) => [counts.join(), counts])).values()];
  const byTime = [...rules.keys()].sort(
    (a, b) => rules[b].timeOn(1) * sum(rules[b].weights) - rules[a].timeOn(1) * sum(rules[a].weights),
  );

  function descend(counts: Counts): Counts {
    for (let reach = 1; known.size < mostTrials;) {
      const before = counts;
      for (const rule of byTime) {
        const place = choices[rule].indexOf(counts[rule]);
        const near = choices[rule].slice(Math.max(0, place - reach), place + reach + 1);
        if (known.size < mostTrials) {
          counts = firstLeast([counts, ...near.map((count) => counts.with(rule, count))], costOf);
        }
      }
      if (counts === before && reach >= levels.length) break;
      reach = counts === before ? 3 * reach : reach;
    }
    return counts;
  }
  return firstLeast(
    starts
      .sort((a, b) => costOf(a) - costOf(b))
      .slice(0, 4)
      .map(descend),
    costOf,
  );
}

/** The rule whose unknown speedup could save most, and the count to try. Undefined if none could save 1%. */
export function nextMeasurement(model: PipelineModel, counts: Counts): { rule: string; threads: number } | undefined {
  const draws = Math.ceil(drawsFor(model) / 4);
  const time = model.trial(counts, draws);
  const options = model.rules.flatMap(({ name, curve, measuredOn }, rule) => {
    const [count, widest] = [counts[rule], measuredOn.at(-1) ?? Infinity];
    const isOpen = curve !== "measured" || count >= widest;
    const wider = Math.min(model.cores, (widest === 1 ? 4 : 2) * widest);
    const threads = !measuredOn.includes(count) ? count : wider > widest ? wider : Math.floor(widest / 2);
    if (!isOpen || widest === Infinity || threads < 1 || measuredOn.includes(threads)) return [];
    const saved =
      time -
      model.trial(
        counts,
        draws,
        counts.map((_, other) => (other === rule ? 0.5 : 1)),
      );
    return [{ rule: name, threads, worth: saved * { unknown: 1, estimated: 0.6, measured: 0.3 }[curve] }];
  });
  const [best] = options.sort((a, b) => b.worth - a.worth);
  return best?.worth > 0.01 * time ? { rule: best.rule, threads: best.threads } : undefined;
}
