// What the name of a field says of two rows that differ in it. A name counts whole or by its end: `timesteps` is no time.
import { exactly, plainName } from "./names.js";
import { MEMORY_UNIT, TIME_UNIT } from "./units.js";

/** A field that went into neither the key nor the figures of a file's measurements. */
export interface SpareField {
  readonly name: string;
  /** Its value in the row of the measurement with this index, or "". */
  textAt(index: number): string;
  /** The row comes from a file without this field. */
  isAbsentAt?(index: number): boolean;
}

export interface Keying {
  /** The field that the keys came from, if `--columns id=` can name it. */
  readonly id?: string;
  /** Edges refer to the keys, so these cannot change. */
  readonly isFixed?: boolean;
}

/** What a file leaves to be compared with the others that are read with it. */
export interface Settings extends Keying {
  readonly fields: readonly SpareField[];
  /** The names of the fields that have told its own rows apart, such as `sample`. */
  readonly subjects: readonly string[];
}

const NUMBERED = "(id|no|nr|num|number|index|idx)?";

const REPEAT = "(run|rep|repeat|repetition|replicate|replica|replication|trial|try|attempt|measurement)";

const COUNTER = exactly(`${REPEAT}${NUMBERED}`);

const RUN_LABEL = exactly(`${REPEAT}(uu)?id|uuid|(random|rand|rng)?seed(value|${NUMBERED})`);

/** In the plural, as `iterations`, the second kind says how much work there is. */
const POSSIBLE_COUNTER = exactly(
  `(n|num|nth|test|bench|benchmark)?${REPEAT}(s|count|${NUMBERED})|(iter|iteration|round|epoch)${NUMBERED}`,
);

/** With the nameless column that R and pandas write. */
const ROW_NUMBER = exactly("id|no|nr|index|idx|row|unnamed\\d*|");

const STATISTIC = "(avg|average|mean|median|min|max|total|sum|std|stdev|stddev|sd|sem|var|variance|err|error|ci\\d*)";
const TIME = "(time|duration|elapsed|latency|wall|wallclock|seconds|secs?|overhead)";
const MOMENT = "(date|timestamp|start|started|end|ended|finish|finished)(at|utc)?";
const MEMORY = "(mem|memory|(?<!pa|g)ram|rss|resident|vms|uss|pss|vmem)(used|usage|peak)?";
const RATE = "(speedup|efficiency|throughput|bandwidth|flops|per(s|sec|second)|utili[sz]ation|usage)";
const COST = "(energy|joules|watts|cycles|instructions|misses|faults|switches)";
const WHOLE = "(hms|cpu|user|sys|system|real|eff|ipc|powerw?|(mean|cpu)load|io(in|out))";

const PHASE = "(total|init|setup|io|comm|comp|compute|solve|user|sys|cpu|real|par|parallel|seq|serial)";
const UNIT = `(${TIME_UNIT}|${MEMORY_UNIT}|k?j|w|pct|percent)?`;

const ENDS_AS_FIGURE = `.*(${TIME}|${MEMORY}|${RATE}|${COST})${STATISTIC}?${UNIT}${STATISTIC}?`;
const IS_FIGURE = `(${STATISTIC}?${WHOLE}|${STATISTIC}|(run|time|t)?${MOMENT})${STATISTIC}?(?![a-z]$)${UNIT}`;
const STARTS_AS_FIGURE = `(speedup|latency).*|(t|time)${PHASE}${UNIT}`;
const MEASURED = exactly(`${ENDS_AS_FIGURE}|${STARTS_AS_FIGURE}|${IS_FIGURE}|m?s|[mg]bs`);

/** These end like a measurement, and are chosen before the run. */
const CHOSEN_BEFOREHAND = /^(sim|final|stop|sleep|req|limit|alloc|arrival|release|ready|submi)/;

const SUBJECT = exactly("(sample|subject|patient|dataset|input|chrom|chromosome|tool|program)(id|name)?");

const METHOD = exactly("(algorithm|method|variant|implementation)(id|name)?");

/** Such as `run` or `trial_no`: it numbers the repeats of one measurement. */
export function countsRepeats(name: string): boolean {
  return COUNTER.test(plainName(name));
}

/** Such as `iteration` or `runs`: it may number the repeats, or say how much work there is. */
export function mayCountRepeats(name: string): boolean {
  return POSSIBLE_COUNTER.test(plainName(name));
}

/** Such as `seed` or `run_id`: it tells repeats apart, with values of any kind. */
export function labelsRuns(name: string): boolean {
  return RUN_LABEL.test(plainName(name));
}

/** Such as `index`: all rows differ in it, so it says nothing. */
export function numbersRows(name: string): boolean {
  return ROW_NUMBER.test(plainName(name));
}

/** Such as `user_time` or `Energy (J)`: it tells how a run went, and so differs from one repeat to the next. */
export function isMeasured(name: string): boolean {
  const plain = plainName(name);
  return MEASURED.test(plain) && !CHOSEN_BEFOREHAND.test(plain);
}

/** Such as `sample` or `tool`: it names what was run, or on what. */
export function namesSubject(name: string): boolean {
  return SUBJECT.test(plainName(name));
}

/** Such as `variant`: it names how a job was done. A serial variant on one processor may begin a parallel one's curve. */
export function namesMethod(name: string): boolean {
  return METHOD.test(plainName(name));
}

/** Whether the name could say why a job has several rows. */
export function mayExplainRows(name: string): boolean {
  return [mayCountRepeats, labelsRuns, namesSubject, namesMethod].some((says) => says(name));
}
