import { below, type Random } from "../../../base/random.js";
import type { Packed } from "./packer.js";

/** The mean difference between their tasks' starts. */
function distance(a: Packed, b: Packed): number {
  let total = 0;
  for (let task = 0; task < a.start.length; task++) total += Math.abs(a.start[task] - b.start[task]);
  return total / a.start.length;
}

/** Short schedules that differ from each other. */
export class Population {
  best: Packed;
  private readonly members: Packed[];

  /** Makespans that are within `blur` of each other count as equal. */
  constructor(
    private readonly mostMembers: number,
    first: Packed,
    private readonly blur: number,
  ) {
    this.members = [first];
    this.best = first;
  }

  /** The shorter of two at random. */
  choose(random: Random): Packed {
    const { members } = this;
    const one = members[below(random, members.length)];
    const other = members[below(random, members.length)];
    return this.isShorter(other, one) ? other : one;
  }

  /**
   * A newcomer competes with the member that is most like it, if their distance is within `likeness` times its makespan.
   * Otherwise it competes with the longest. It wins a tie, so that the search drifts across plateaus.
   */
  offer(newcomer: Packed, likeness: number): void {
    const { members } = this;
    if (this.isShorter(newcomer, this.best)) this.best = newcomer;
    const isFull = members.length >= this.mostMembers;
    const longest = members.reduce((a, b) => (this.isShorter(b, a) ? a : b));
    if (isFull && this.isShorter(longest, newcomer)) return;
    const rival = this.nearestTo(newcomer, likeness * newcomer.makespan) ?? (isFull ? longest : undefined);
    if (!rival) members.push(newcomer);
    else if (!this.isShorter(rival, newcomer)) members[members.indexOf(rival)] = newcomer;
  }

  private isShorter(a: Packed, b: Packed): boolean {
    return a.makespan < b.makespan - this.blur;
  }

  private nearestTo(newcomer: Packed, reach: number): Packed | undefined {
    let nearest: Packed | undefined;
    let least = reach;
    for (const member of this.members) {
      const apart = distance(member, newcomer);
      if (apart > least) continue;
      nearest = member;
      least = apart;
    }
    return nearest;
  }
}
