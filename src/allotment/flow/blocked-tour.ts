import { Tour } from "./tour.js";

/**
 * A tour cut into runs that share an offset, so that a shift visits runs and not nodes. On a deep graph a pivot moves
 * a tenth of all nodes. Each pivot splits up to four runs, so they are laid out afresh when there are too many.
 */
export class BlockedTour extends Tour {
  private readonly runLength = Math.ceil(Math.sqrt(this.nodes) / 2);
  private readonly most = 6 * Math.ceil((3 * this.nodes) / this.runLength) + 16;
  private readonly runOf = new Int32Array(3 * this.nodes);
  private readonly offset = new Float64Array(this.most);
  private readonly last = new Int32Array(this.most);
  private readonly following = new Int32Array(this.most);
  /** 0 while the first tree is being linked. */
  private runs = 0;

  override potential(node: number): number {
    return this.time[node] + this.offset[this.runOf[node]];
  }

  override restart(): Float64Array {
    if (this.runs === 0) this.layOut();
    this.offset.fill(0);
    return this.time;
  }

  override link(slot: number, a: number, b: number): void {
    if (this.runs === 0) return super.link(slot, a, b);
    this.splitAfter(a);
    this.splitAfter(b);
    super.link(slot, a, b);
    this.append(a);
    this.append(b);
  }

  override cut(slot: number): void {
    if (this.runs + 4 > this.most) this.layOut();
    const there = this.nodes + 2 * slot;
    const before = [this.previous[there], this.previous[there + 1]];
    this.splitAfter(there);
    this.splitAfter(there + 1);
    super.cut(slot);
    for (const element of before) this.endRunAt(element);
  }

  override shift(node: number, _count: number, amount: number): void {
    const { offset, following } = this;
    const first = this.runOf[node];
    offset[first] += amount;
    for (let run = following[first]; run !== first; run = following[run]) offset[run] += amount;
  }

  private splitAfter(element: number): void {
    const { runOf, next, last, following } = this;
    const old = runOf[element];
    if (last[old] === element) return;
    const run = this.runs++;
    for (let each = element; each !== last[old];) runOf[(each = next[each])] = run;
    this.offset[run] = this.offset[old];
    last[run] = last[old];
    following[run] = following[old];
    last[old] = element;
    following[old] = run;
  }

  /** The new element after `node` joins its run. */
  private append(node: number): void {
    this.runOf[this.next[node]] = this.runOf[node];
    this.endRunAt(this.next[node]);
  }

  private endRunAt(element: number): void {
    this.last[this.runOf[element]] = element;
    this.following[this.runOf[element]] = this.runOf[this.next[element]];
  }

  private layOut(): void {
    const { runOf, next, last, following, runLength } = this;
    for (let node = 0; node < this.nodes; node++) this.time[node] = this.potential(node);
    this.offset.fill(0);
    let run = 0;
    for (let element = 0, left = 3 * this.nodes - 2; left > 0; run++, left -= runLength) {
      for (let count = Math.min(left, runLength); count > 0; count--, element = next[element]) {
        runOf[(last[run] = element)] = run;
      }
      following[run] = left > runLength ? run + 1 : 0;
    }
    this.runs = run;
  }
}
