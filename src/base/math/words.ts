// The two 32-bit words of a double.
const value = new Float64Array(1);
const words = new Int32Array(value.buffer);
const HIGH = new Uint8Array(Uint16Array.of(1).buffer)[0];

/** The sign, the exponent and the first 20 bits of the fraction. */
export function highWord(x: number): number {
  value[0] = x;
  return words[HIGH];
}

export function withHighWord(x: number, high: number): number {
  value[0] = x;
  words[HIGH] = high;
  return value[0];
}

/** The first 21 bits of x. Products of such numbers are exact. */
export function head(x: number): number {
  value[0] = x;
  words[1 - HIGH] = 0;
  return value[0];
}

const POWERS = Float64Array.from({ length: 2046 }, (_, index) => withHighWord(0, (index + 1) << 20));

/** x·2^k, for k from −2044 to 2046. */
export function scaleByTwo(x: number, k: number): number {
  if (k >= -1022 && k <= 1023) return x * POWERS[k + 1022];
  return x * POWERS[(k >> 1) + 1022] * POWERS[k - (k >> 1) + 1022];
}
