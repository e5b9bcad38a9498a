// How long a Batsim profile takes. Batsim has renamed its types of profile several times, and all names are in use.
import { largest, sum } from "../../base/arrays.js";
import { numberAt, type Entry } from "../../base/entries.js";
import { quote } from "../../base/errors.js";
import { asList, asNumber, asObject, asText, fail, type Fields } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";

const DELAY = /^delay(profile)?$/i;
const SEQUENCE = /^(composed|sequential_?composition(profile)?)$/i;
/** These give the flops of all machines together. Other profiles give those of each machine. */
const TOTAL = /_tot(al)?$/i;
const SPREAD = /spread_?uniformly/i;

/** The field of a profile that holds its flops. */
export const FLOPS = "cpu";

/** Seconds, as a function of the job's size: `fixed + shared / size`. */
export interface Duration {
  readonly fixed: number;
  readonly shared: number;
  /** It also sends bytes, which these seconds leave out. */
  readonly communicates: boolean;
}

/** The field of jobs or profiles that the user takes for the time, if any. */
export interface ChosenTime {
  readonly field?: string;
  secondsIn(entry: Entry): number | undefined;
}

const fixedAt = (seconds: number): Duration => ({ fixed: seconds, shared: 0, communicates: false });

export class Profiles {
  private readonly durations = new Map<string, Duration | undefined>();

  /** `speed` is in flops a second. */
  constructor(
    private readonly byName: Fields,
    private readonly chosen: ChosenTime,
    private readonly speed: number,
  ) {}

  entry(name: string): Entry {
    const place = `profiles.${name}`;
    return { fields: asObject(Object.hasOwn(this.byName, name) ? this.byName[name] : undefined, place), place };
  }

  /** Undefined if it depends on Batsim's platform. `outer` are the sequences that this profile lies within. */
  durationOf(name: string, outer: readonly string[] = []): Duration | undefined {
    if (outer.includes(name)) fail(`profiles.${name}`, `the sequence ${quote(name)} contains itself`);
    checkLimit("levels of nesting", outer.length);
    if (!this.durations.has(name)) this.durations.set(name, this.measure(this.entry(name), [...outer, name]));
    return this.durations.get(name);
  }

  private measure(profile: Entry, path: readonly string[]): Duration | undefined {
    if (this.chosen.field === FLOPS && profile.fields[FLOPS] !== undefined) return this.ofFlops(profile);
    const type = String(profile.fields.type);
    const seconds = this.chosen.secondsIn(profile) ?? (DELAY.test(type) ? numberAt(profile, "delay") : undefined);
    if (seconds !== undefined) return fixedAt(seconds);
    return SEQUENCE.test(type) ? this.ofSequence(profile, path) : undefined;
  }

  private ofSequence(profile: Entry, path: readonly string[]): Duration | undefined {
    const { fields, place } = profile;
    const names = asList(fields.seq, `${place}.seq`).map((name) => asText(name, `${place}.seq`));
    const steps = names.flatMap((name) => this.durationOf(name, path) ?? []);
    if (steps.length < names.length) return undefined;
    // Early versions call it "nb".
    const stated = numberAt(profile, "repeat") ?? numberAt(profile, "nb") ?? 1;
    const repeat = asNumber(stated, `${place}.repeat`, { min: 0, integer: true });
    return {
      fixed: repeat * sum(steps.map(({ fixed }) => fixed)),
      shared: repeat * sum(steps.map(({ shared }) => shared)),
      communicates: steps.some(({ communicates }) => communicates),
    };
  }

  /** Of machines with different amounts, the busiest ends last. */
  private ofFlops({ fields, place }: Entry): Duration {
    const amounts = [fields[FLOPS]].flat().map((flops) => asNumber(flops, `${place}.${FLOPS}`, { min: 0 }));
    const seconds = largest(amounts) / this.speed;
    const isShared = TOTAL.test(String(fields.type)) || SPREAD.test(String(fields.generation_strategy));
    const communicates = [fields.com].flat().some((bytes) => Number(bytes) > 0);
    return { fixed: isShared ? 0 : seconds, shared: isShared ? seconds : 0, communicates };
  }
}
