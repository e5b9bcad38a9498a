import { exp } from "../../base/math/exp-log.js";
import { pow } from "../../base/math/pow.js";
import { below, normal, type Random } from "../../base/random.js";
import { changed, without, type Candidate, type Group } from "./candidate.js";

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Random instances, and random changes to them. */
export class Moves {
  private nextKey = 0;

  /** No task gains from more processors than `widest`. */
  constructor(
    private readonly random: Random,
    private readonly processors: number,
    private readonly widest: number,
  ) {}

  start(groups: number): Candidate {
    let candidate: Candidate = [];
    while (candidate.length < groups) candidate = this.insert(candidate, 1 + 99 * this.random());
    return candidate;
  }

  change(candidate: Candidate): Candidate {
    const { random } = this;
    const index = below(random, candidate.length);
    const group = candidate[index];
    const other = below(random, candidate.length);
    // Steps of every magnitude, since worst cases sit on thresholds.
    const step = normal(random) * pow(10, 0.5 - 3 * random());
    const scaled = (time: number): number => clamp(time * exp(step), 1e-3, 1e5);
    const draw = random();
    if (draw < 0.3) return changed(candidate, index, { time: scaled(group.time) });
    if (draw < 0.36) return candidate.map((one) => (random() < 0.5 ? { ...one, time: scaled(one.time) } : one));
    if (draw < 0.44) return changed(candidate, index, { d: clamp(group.d + step, 0, 1) });
    if (draw < 0.5) return changed(candidate, index, { limit: this.resize(group.limit, this.widest) });
    if (draw < 0.55) return changed(candidate, index, this.law());
    if (draw < 0.65) {
      const copies = this.resize(group.copies, 2 * this.processors);
      return changed(candidate, index, {
        copies,
        time: random() < 0.5 ? group.time : scaled((group.time * group.copies) / copies),
      });
    }
    if (draw < 0.79) return toggleEdge(candidate, Math.min(index, other), Math.max(index, other));
    if (draw < 0.83) return candidate.toSpliced(index, 1).toSpliced(other, 0, group);
    if (draw < 0.89) return this.insert(candidate, random() < 0.5 ? 1e-3 : scaled(group.time));
    if (draw < 0.93) return this.split(candidate, index);
    return candidate.length > 1 ? without(candidate, index) : candidate;
  }

  private law(): Pick<Group, "d" | "limit"> {
    const { random, widest } = this;
    return { d: clamp(1.4 * random(), 0, 1), limit: random() < 0.3 ? widest : this.size(widest) };
  }

  /** Log-uniform from 1 to `most`. */
  private size(most: number): number {
    return Math.floor(pow(most + 1, this.random()));
  }

  private resize(size: number, most: number): number {
    return this.random() < 0.3 ? this.size(most) : clamp(size + (this.random() < 0.5 ? -1 : 1), 1, most);
  }

  private insert(candidate: Candidate, time: number): Candidate {
    const { random } = this;
    const [key, position] = [this.nextKey++, below(random, candidate.length + 1)];
    const after = candidate.slice(0, position).flatMap((group) => (random() < 0.3 ? [group.key] : []));
    const linked = candidate.map((group, i) =>
      i >= position && random() < 0.3 ? { ...group, after: [...group.after, key] } : group,
    );
    return linked.toSpliced(position, 0, { key, copies: 1, time, ...this.law(), after });
  }

  /** Cuts a group in two, one after the other. Sometimes the first is a mere gate with a law of its own. */
  private split(candidate: Candidate, index: number): Candidate {
    const group = candidate[index];
    const isGate = this.random() < 0.5;
    const first = {
      ...group,
      key: this.nextKey++,
      ...(isGate ? { time: 1e-3, copies: 1, ...this.law() } : { time: group.time / 2 }),
    };
    return candidate.toSpliced(index, 1, first, {
      ...group,
      time: isGate ? group.time : group.time / 2,
      after: [first.key],
    });
  }
}

function toggleEdge(candidate: Candidate, from: number, to: number): Candidate {
  if (from === to) return candidate;
  const [{ key }, { after }] = [candidate[from], candidate[to]];
  return changed(candidate, to, {
    after: after.includes(key) ? after.filter((other) => other !== key) : [...after, key],
  });
}
