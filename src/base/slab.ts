// A typed array with a buffer of its own costs more to allocate and to collect than a pass over a small graph. So
// short ones are cut from a shared buffer. Each is zeroed, and its own for as long as it is kept. But it keeps the
// whole buffer alive and leads to its neighbours, so it must be short-lived, and a user gets only a copy of it.

const SLAB_BYTES = 1 << 16;
/** A longer array is worth its own buffer. */
const MOST_SHARED_BYTES = SLAB_BYTES / 8;
const ALIGNMENT = Float64Array.BYTES_PER_ELEMENT;

let slab = new ArrayBuffer(0);
let used = 0;

/** A length of NaN or below 0 would spoil `used`, and later arrays would then overlap. */
function isShared(bytes: number): boolean {
  return bytes >= 0 && bytes <= MOST_SHARED_BYTES;
}

/** An offset into the slab, which may be a new one afterwards. */
function reserve(bytes: number): number {
  if (used + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += ALIGNMENT * Math.ceil(bytes / ALIGNMENT);
  return offset;
}

export function slabFloats(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (!isShared(bytes)) return new Float64Array(length);
  const offset = reserve(bytes);
  return new Float64Array(slab, offset, length);
}

export function slabInts(length: number): Int32Array {
  const bytes = length * Int32Array.BYTES_PER_ELEMENT;
  if (!isShared(bytes)) return new Int32Array(length);
  const offset = reserve(bytes);
  return new Int32Array(slab, offset, length);
}
