/** Holds every array of a solve of some thousand tasks. Larger solves do not notice the cost of allocating. */
const BLOCK = new ArrayBuffer(1 << 22);

/**
 * Zeroed working arrays for one solve. Allocating them one by one is a fifth of a small solve, so they are cut from
 * a block that the next arena uses again. A solve is synchronous, and nothing from here may outlive it.
 */
export class Arena {
  private used = 0;

  constructor(private readonly block = BLOCK) {}

  floats(length: number): Float64Array {
    const offset = this.reserve(8 * length);
    return offset < 0 ? new Float64Array(length) : new Float64Array(this.block, offset, length).fill(0);
  }

  ints(length: number): Int32Array {
    const offset = this.reserve(8 * Math.ceil(length / 2));
    return offset < 0 ? new Int32Array(length) : new Int32Array(this.block, offset, length).fill(0);
  }

  private reserve(bytes: number): number {
    return this.used + bytes > this.block.byteLength ? -1 : (this.used += bytes) - bytes;
  }
}
