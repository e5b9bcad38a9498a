// The fastest counts that are safe: descent on one rule at a time, from the baseline and from other starts.
import { largest } from "../base/arrays.js";
import { firstLeast, isBelow } from "../base/tolerance.js";
import { OWN, type Counts } from "./choices.js";
import type { PipelineModel } from "./model.js";
import type { Safety } from "./safety.js";
import { startsFor, type Options } from "./starts.js";

/** At most this share of the budget goes to trying starts. */
const STARTS_SHARE = 0.4;
/** The descents that follow the one from the best start. */
const RESTARTS = 3;
/** Changes are tried undone at the end, until so many budgets are spent. */
const OVERDRAFT = 1.25;
/** All rules together may cost this share of the time for the sake of fewer threads. */
const THRIFT = 0.01;
/**
 * What a change of a present count must save: a second of rounding, and a share of the time that luck in the order of
 * jobs cannot bring. Luck averages out with the root of the jobs, and very many rules must each be worth less.
 */
const WORTH_A_CHANGE = { seconds: 1, share: 0.01, luck: 0.15, shareOfAll: 0.3 };

export class Descent {
  private readonly tried = new Map<string, { readonly counts: Counts; readonly cost: number }>();
  private readonly risks = new Map<string, number>();
  /** The rules that have a choice, the heaviest first. */
  private readonly order: number[];

  /** `spent` gives the share of the budget that is gone. */
  constructor(
    private readonly model: PipelineModel,
    private readonly options: Options,
    private readonly safety: Safety,
    private readonly spent: () => number,
  ) {
    const weights = model.choices.start.map((count, rule) => model.coreSeconds(rule, count));
    const open = [...options.keys()].filter((rule) => options[rule].length > 1);
    this.order = open.sort((a, b) => weights[b] - weights[a]);
  }

  from(baseline: Counts): Counts {
    if (this.order.length === 0) return baseline;
    const starts = [baseline];
    for (const counts of startsFor(this.model, this.options, baseline)) {
      if (this.spent() >= STARTS_SHARE) break;
      if (this.tried.has(counts.join()) || this.model.choices.crowdedPipe(counts)) continue;
      this.cost(counts);
      starts.push(counts);
    }
    starts.sort((a, b) => this.cost(a) - this.cost(b));
    // The fastest starts may be unsafe, and still lead to the best counts that are not.
    const firstSafe = starts.find((counts) => counts === baseline || (this.hasBudget() && this.risk(counts) === 0))!;
    let best = baseline;
    for (const start of new Set([firstSafe, ...starts.slice(0, RESTARTS), baseline])) {
      if (start === firstSafe || this.hasBudget()) best = this.better(best, this.descend(start));
    }
    return this.withoutIdleChanges(best);
  }

  /** Of all the counts that were tried, safe or not. */
  fastestTried(): Counts | undefined {
    return this.tried.size > 0 ? firstLeast([...this.tried.values()], ({ cost }) => cost).counts : undefined;
  }

  private hasBudget(): boolean {
    return this.spent() < 1;
  }

  /** It looks further from a rule's count only when nothing near is better. */
  private descend(start: Counts): Counts {
    const longest = largest(this.options.map(({ length }) => length));
    let counts = start;
    let reach = 1;
    while (this.hasBudget()) {
      const before = counts;
      for (const rule of this.order) counts = this.improve(counts, rule, reach);
      if (counts !== before) continue;
      if (reach >= longest) break;
      reach *= 3;
    }
    return counts;
  }

  private improve(counts: Counts, rule: number, reach: number): Counts {
    const place = this.options[rule].indexOf(counts[rule]);
    const near = this.options[rule].slice(Math.max(0, place - reach), place + reach + 1);
    const { start, present } = this.model.choices;
    let best = counts;
    for (const count of new Set(present ? [...near, start[rule]] : near)) {
      if (count === counts[rule] || !this.hasBudget()) continue;
      const candidate = this.withRoom(counts.with(rule, count), rule);
      if (candidate) best = this.better(best, candidate);
    }
    return best;
  }

  /** Takes the threads that a rule needs from the widest of those that share a pipe with it. */
  private withRoom(wanted: Counts, rule: number): Counts | undefined {
    const { options, model } = this;
    let counts = wanted;
    for (let pipe = model.choices.crowdedPipe(counts); pipe; pipe = model.choices.crowdedPipe(counts)) {
      const now = counts;
      const fewer = (other: number): number | undefined =>
        options[other].findLast((count) => count !== OWN && count < now[other]);
      const givers = pipe.filter((other) => other !== rule && fewer(other) !== undefined);
      if (givers.length === 0) return undefined;
      const giver = firstLeast(givers, (other) => 1 / now[other]);
      counts = now.with(giver, fewer(giver)!);
    }
    return counts;
  }

  /** A start changes many rules at once, and the budget may have ended before each change was questioned. */
  private withoutIdleChanges(found: Counts): Counts {
    const { rules, choices } = this.model;
    const changed = this.order.filter((rule) => rules[rule].present.length > 0 && found[rule] !== choices.start[rule]);
    let counts = found;
    for (const rule of changed.reverse()) {
      if (this.spent() >= OVERDRAFT) break;
      const kept = counts.with(rule, choices.start[rule]);
      if (!choices.crowdedPipe(kept)) counts = this.better(counts, kept);
    }
    return counts;
  }

  /** Less risk comes first, and then less cost. Risk takes more runs to find, so it is left out where it cannot decide. */
  private better(known: Counts, other: Counts): Counts {
    const isCheaper = (): boolean => isBelow(this.cost(other), this.cost(known));
    if (this.risk(known) === 0) return isCheaper() && this.risk(other) === 0 ? other : known;
    if (isBelow(this.risk(known), this.risk(other))) return known;
    return isBelow(this.risk(other), this.risk(known)) || isCheaper() ? other : known;
  }

  private risk(counts: Counts): number {
    const key = counts.join();
    if (!this.risks.has(key)) this.risks.set(key, this.safety.risk(counts));
    return this.risks.get(key)!;
  }

  private cost(counts: Counts): number {
    const key = counts.join();
    if (!this.tried.has(key)) {
      this.tried.set(key, { counts, cost: this.withFees(this.model.noisyTime(counts), counts) });
    }
    return this.tried.get(key)!.cost;
  }

  private withFees(time: number, counts: Counts): number {
    const { rules, choices, setting } = this.model;
    const { seconds, share, luck, shareOfAll } = WORTH_A_CHANGE;
    const jobs = setting.tasks.ids.length;
    const perChange = Math.max(seconds, time * Math.min(share, luck / Math.sqrt(jobs), shareOfAll / this.order.length));
    const perWidest = (time * THRIFT) / rules.length;
    let fees = 0;
    for (const rule of this.order) {
      const hasPresent = rules[rule].present.length > 0;
      if (hasPresent && counts[rule] === choices.start[rule]) continue;
      fees += (hasPresent ? perChange : 0) + (perWidest * counts[rule]) / this.options[rule].at(-1)!;
    }
    return time + fees;
  }
}
