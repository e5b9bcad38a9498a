// Math.exp and its kin may differ in the last digit between runtimes; +, −, ×, ÷ and sqrt may not.
// exp, log, pow and cos follow the methods and coefficients of Sun's fdlibm, rounded as Node 20 rounds them,
// so that every stored seed keeps its instance.
import { highWord, scaleByTwo, withHighWord } from "./words.js";

const [LN2_HEAD, LN2_REST] = [0.6931471803691238, 1.9082149292705877e-10];
const HALF_LN2 = withHighWord(0, 0x3fd62e43);
const TINY = scaleByTwo(1, -28);

/** r − r²·P(r²), from which exp(r) follows by one division. */
export function expKernel(r: number): number {
  const t = r * r;
  const tail = 6.613756321437934e-5 + t * (-1.6533902205465252e-6 + t * 4.1381367970572385e-8);
  return r - t * (0.16666666666666602 + t * (-0.0027777777777015593 + t * tail));
}

export function exp(x: number): number {
  const size = Math.abs(x);
  if (!(size < 746)) return x < 0 ? 0 : x * Infinity;
  if (size < TINY) return 1 + x;
  if (x === 1) return Math.E;
  const k = size < HALF_LN2 ? 0 : (Math.LOG2E * x + (x < 0 ? -0.5 : 0.5)) | 0;
  const high = x - k * LN2_HEAD;
  const low = k * LN2_REST;
  const r = high - low;
  const c = expKernel(r);
  return scaleByTwo(1 - (low - (r * c) / (2 - c) - high), k);
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  const lift = highWord(x) < 0x100000 ? 54 : 0;
  const normal = scaleByTwo(x, lift);
  const word = highWord(normal);
  const fraction = word & 0xfffff;
  // x = 2^k·(1 + f), with 1 + f between √½ and √2.
  const carry = (fraction + 0x95f64) & 0x100000;
  const k = (word >> 20) - 1023 - lift + (carry >> 20);
  const f = withHighWord(normal, fraction | (carry ^ 0x3ff00000)) - 1;
  if (((fraction + 2) & 0xfffff) < 3) return k * LN2_HEAD - (f * f * (0.5 - f * (1 / 3)) - k * LN2_REST - f);
  const s = f / (2 + f);
  const z = s * s;
  const w = z * z;
  const even = w * (0.3999999999940942 + w * (0.22222198432149784 + w * 0.15313837699209373));
  const odd = 0.2857142874366239 + w * (0.1818357216161805 + w * 0.14798198605116586);
  const series = z * (0.6666666666666735 + w * odd) + even;
  if (fraction < 0x6147a || fraction > 0x6b851) return k * LN2_HEAD - (s * (f - series) - k * LN2_REST - f);
  const halfSquare = 0.5 * f * f;
  return k * LN2_HEAD - (halfSquare - (s * (halfSquare + series) + k * LN2_REST) - f);
}

/** exp(x) − 1, with all its digits for a small x. */
export function expm1(x: number): number {
  if (!(Math.abs(x) < HALF_LN2)) return exp(x) - 1;
  const c = expKernel(x);
  return x + (x * c) / (2 - c);
}

/** log(1 + x). The quotient takes back what rounding 1 + x has lost. */
export function log1p(x: number): number {
  const rounded = 1 + x;
  return rounded === 1 || rounded === Infinity ? x : log(rounded) * (x / (rounded - 1));
}
