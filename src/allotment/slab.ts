// A typed array with a buffer of its own costs more to allocate and to collect than a pass over a small graph.

const SLAB_BYTES = 1 << 16;
/** A longer array is worth its own buffer. */
const LONGEST_SHARED = 1024;

let slab = new ArrayBuffer(0);
let used = 0;

/**
 * Zeros that nothing else will write to, for as long as they are kept. They may share their buffer with other
 * arrays, so a user gets only a copy of them.
 */
export function slabFloats(length: number): Float64Array {
  if (length > LONGEST_SHARED) return new Float64Array(length);
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (used + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const floats = new Float64Array(slab, used, length);
  used += bytes;
  return floats;
}
