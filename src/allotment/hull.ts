// The true work curve: the lower convex hull of the points (p(l), l·p(l)).
import { firstWhere } from "../base/arrays.js";
import { exp, expm1, log, log1p } from "../base/math/exp-log.js";
import { isAtMost, isBelow } from "../base/tolerance.js";
import { SizeSet } from "../model/size-rule.js";
import {
  AmdahlLaw,
  CommunicationLaw,
  GeneralLaw,
  PowerLaw,
  RooflineLaw,
  ScannedLaw,
  type Law,
} from "../model/speedup/laws.js";
import { efficientAmong, efficientSizes, perFormula } from "../model/speedup/sizes.js";
import { PartCurve, type WorkCurve } from "./curve.js";

/** The hull of a law on up to `limit` processors. */
export const hullCurve = perFormula((law, limit): WorkCurve => {
  const fastest = law.fastest(limit);
  if (fastest === 1) return new ListedCurve(law, [1]);
  if (law instanceof PowerLaw && law.d < 1) return new PowerCurve(law, fastest - 1);
  if (law instanceof AmdahlLaw && law.s > 0) return new AmdahlCurve(law, fastest - 1);
  if (law instanceof CommunicationLaw && law.c > 0) return new OverheadCurve(law, fastest - 1, 0, law.c);
  if (law instanceof GeneralLaw && law.s + law.c > 0) return new OverheadCurve(law, fastest - 1, law.s, law.c);
  // What is left of these laws is linear speedup: one flat segment.
  const isLinear = [PowerLaw, AmdahlLaw, CommunicationLaw, RooflineLaw, GeneralLaw].some((kind) => law instanceof kind);
  return new ListedCurve(law, isLinear ? [1, fastest] : efficientSizes(law, limit));
});

/** The hull of the allowed sizes up to `limit`, or else of the smallest. */
export function allowedCurve(law: Law, limit: number, set: SizeSet | undefined): WorkCurve {
  if (!set) return hullCurve(law, limit);
  if (limit <= set.smallest) return new ListedCurve(law, [set.smallest]);
  if (law instanceof PowerLaw && law.d > 0 && law.d < 1 && !set.isRange) {
    return new SampledCurve(law, set, set.indexUpTo(limit));
  }
  if (set.isRange) {
    const whole = hullCurve(law, Math.min(limit, set.largest));
    if (set.smallest === 1) return whole;
    if (whole instanceof ClosedFormCurve && whole.last >= set.smallest) return new PartCurve(whole, set.smallest - 1);
  }
  return new ListedCurve(law, efficientWithin(law, limit, set));
}

export function efficientWithin(law: Law, limit: number, set: SizeSet): readonly number[] {
  const useful = set.useful(law);
  const within = limit < set.largest ? useful.filter((size, index) => size <= limit || index === 0) : useful;
  return law instanceof ScannedLaw ? efficientAmong(law, within) : within;
}

/** A curve whose vertices are the sizes 1, 2, 3, …, evaluated on demand. */
abstract class ClosedFormCurve<L extends Law> implements WorkCurve {
  constructor(
    protected readonly law: L,
    readonly last: number,
  ) {}

  abstract breakpoint(vertex: number): number;
  /** Roughly the size that is best under `flow`. */
  protected abstract estimate(flow: number): number;

  size(vertex: number): number {
    return vertex + 1;
  }
  time(vertex: number): number {
    return vertex === 0 ? 1 : this.law.at(vertex + 1);
  }
  work(vertex: number, time: number): number {
    return (vertex + 1) * time;
  }
  vertexFor(flow: number): number {
    let vertex = Math.max(0, Math.min(this.last, Math.round(this.estimate(flow)) - 1)) | 0;
    while (vertex > 0 && this.breakpoint(vertex - 1) > flow) vertex--;
    while (vertex < this.last && this.breakpoint(vertex) <= flow) vertex++;
    return vertex;
  }
}

/** log(l) and log(1 + 1/l) for the sizes that nearly all tasks have. */
const LOGS = Float64Array.from({ length: 2048 }, (_, l) => log(l));
const LOG_STEPS = Float64Array.from({ length: 2048 }, (_, l) => log1p(1 / l));

class PowerCurve extends ClosedFormCurve<PowerLaw> {
  private readonly fastest = this.law.at(this.last + 1);

  /** exp is several times as fast as pow. The ends, which often make up the bound, keep the law's own last digit. */
  override time(vertex: number): number {
    if (vertex === this.last) return this.fastest;
    return vertex === 0 ? 1 : exp(-this.law.d * (vertex + 1 < LOGS.length ? LOGS[vertex + 1] : log(vertex + 1)));
  }
  /** Written so that no two nearly equal times are subtracted. */
  breakpoint(vertex: number): number {
    const l = vertex + 1;
    const logStep = l < LOG_STEPS.length ? LOG_STEPS[l] : log1p(1 / l);
    return Math.max(0, 1 / expm1(this.law.d * logStep) - l);
  }
  protected estimate(flow: number): number {
    return (flow * this.law.d) / (1 - this.law.d);
  }
}

class AmdahlCurve extends ClosedFormCurve<AmdahlLaw> {
  breakpoint(vertex: number): number {
    return (this.law.s * (vertex + 1) * (vertex + 2)) / (1 - this.law.s);
  }
  protected estimate(flow: number): number {
    return Math.sqrt((flow * (1 - this.law.s)) / this.law.s);
  }
}

/** For p(l) = (1 − s)/l + s + c·(l − 1). */
class OverheadCurve extends ClosedFormCurve<Law> {
  constructor(
    law: Law,
    last: number,
    private readonly s: number,
    private readonly c: number,
  ) {
    super(law, last);
  }

  breakpoint(vertex: number): number {
    const l = vertex + 1;
    const overhead = this.c * (l * (l + 1));
    return (2 * l * overhead + this.s * (l * (l + 1))) / Math.max(1 - this.s - overhead, Number.EPSILON);
  }
  protected estimate(flow: number): number {
    return 1 + firstWhere(this.last, 0, (vertex) => this.breakpoint(vertex) > flow);
  }
}

/** A power law on some sizes, all of which are vertices. A task's few times are kept, since each costs an exp. */
class SampledCurve implements WorkCurve {
  private readonly times: number[];

  constructor(
    private readonly law: PowerLaw,
    private readonly set: SizeSet,
    readonly last: number,
  ) {
    this.times = new Array<number>(Math.min(last + 1, 32)).fill(NaN);
  }

  size(vertex: number): number {
    return this.set.at(vertex);
  }

  time(vertex: number): number {
    if (vertex >= this.times.length) return this.law.at(this.set.at(vertex));
    return this.times[vertex] || (this.times[vertex] = this.law.at(this.set.at(vertex)));
  }

  work(vertex: number, time: number): number {
    return this.set.at(vertex) * time;
  }

  breakpoint(vertex: number): number {
    const [slow, fast] = [this.time(vertex), this.time(vertex + 1)];
    const [l, next] = [this.set.at(vertex), this.set.at(vertex + 1)];
    // Two nearly equal times must not be subtracted.
    const gain = slow - fast > 0.01 * fast ? (slow - fast) / fast : expm1(this.law.d * log1p((next - l) / l));
    return Math.max(0, (next - l) / gain - l);
  }

  vertexFor(flow: number): number {
    let vertex = Math.max(0, Math.min(this.last, this.set.indexUpTo((flow * this.law.d) / (1 - this.law.d))));
    while (vertex > 0 && this.breakpoint(vertex - 1) > flow) vertex--;
    while (vertex < this.last && this.breakpoint(vertex) <= flow) vertex++;
    return vertex;
  }
}

/** The hull of some efficient sizes, by a monotone chain. Points on a straight stretch are left out. */
class ListedCurve implements WorkCurve {
  readonly last: number;
  private readonly sizes: number[] = [];
  private readonly times: number[] = [];
  private readonly breakpoints: number[] = [];

  constructor(law: Law, candidates: readonly number[]) {
    const { sizes, times, breakpoints } = this;
    for (const size of candidates) {
      const time = law.at(size);
      while (sizes.length > 0) {
        const top = sizes.length - 1;
        const [work, topWork] = [size * time, sizes[top] * times[top]];
        const slope = isAtMost(work, topWork) ? 0 : (work - topWork) / (times[top] - time);
        if (top === 0 || isBelow(breakpoints[top - 1], slope)) {
          breakpoints.push(slope);
          break;
        }
        sizes.pop();
        times.pop();
        breakpoints.pop();
      }
      sizes.push(size);
      times.push(time);
    }
    this.last = sizes.length - 1;
  }

  size(vertex: number): number {
    return this.sizes[vertex];
  }
  time(vertex: number): number {
    return this.times[vertex];
  }
  work(vertex: number, time: number): number {
    return this.sizes[vertex] * time;
  }
  breakpoint(vertex: number): number {
    return this.breakpoints[vertex];
  }
  vertexFor(flow: number, near: number): number {
    return firstWhere(this.last, near, (vertex) => this.breakpoints[vertex] > flow);
  }
}
