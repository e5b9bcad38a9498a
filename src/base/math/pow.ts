// x^y as 2^(y·log₂x), with the logarithm carried in two doubles. See exp-log.ts for why it is ours.
import { exp, expKernel, log } from "./exp-log.js";
import { head, highWord, scaleByTwo, withHighWord } from "./words.js";

const [SCALE, SCALE_HEAD, SCALE_REST] = [0.9617966939259756, 0.9617967009544373, -7.028461650952758e-9];
const [LOG_CENTRE_HEAD, LOG_CENTRE_REST] = [0.5849624872207642, 1.350039202129749e-8];
const [LN2_HEAD, LN2_REST] = [0.6931471824645996, -1.904654299957768e-9];
const ABOVE_HALF = withHighWord(0, 0x3fe00001);

/** The two parts of log₂x: kept at 2x for the sizes that nearly all tasks have, and at 0 for any other x. */
const KNOWN = 2048;
const logs = new Float64Array(2 * KNOWN);

function storeLog2(x: number, at: number): void {
  const lift = highWord(x) < 0x100000 ? 53 : 0;
  const normal = scaleByTwo(x, lift);
  const fraction = highWord(normal) & 0xfffff;
  // x = 2^n·a, with a near 1 or near 1.5.
  const carry = +(fraction >= 0xbb67a);
  const isUpper = +(fraction > 0x3988e && carry === 0);
  const n = (highWord(normal) >> 20) - 1023 - lift + carry;
  const word = (fraction | 0x3ff00000) - (carry << 20);
  const a = withHighWord(normal, word);
  const centre = 1 + 0.5 * isUpper;

  const inverse = 1 / (a + centre);
  const s = (a - centre) * inverse;
  const sHead = head(s);
  const sumHead = withHighWord(0, ((word >> 1) | 0x20000000) + 0x80000 + (isUpper << 18));
  const sRest = inverse * (a - centre - sHead * sumHead - sHead * (a - (sumHead - centre)));
  const z = s * s;
  const tail = 0.272728123808534 + z * (0.23066074577556175 + z * 0.20697501780033842);
  const series = 0.5999999999999946 + z * (0.4285714285785502 + z * (0.33333332981837743 + z * tail));
  const r = z * z * series + sRest * (sHead + s);
  const tHead = head(3 + sHead * sHead + r);
  const u = sHead * tHead;
  const v = sRest * tHead + (r - (tHead - 3 - sHead * sHead)) * s;
  const pHead = head(u + v);
  const high = SCALE_HEAD * pHead;
  const low = SCALE_REST * pHead + (v - (pHead - u)) * SCALE + isUpper * LOG_CENTRE_REST;
  logs[at] = head(high + low + isUpper * LOG_CENTRE_HEAD + n);
  logs[at + 1] = low - (logs[at] - n - isUpper * LOG_CENTRE_HEAD - high);
}

export function pow(x: number, y: number): number {
  if (y === 0 || x === 1) return 1;
  if (y === 1 || y === -1 || y === 2) return y === 1 ? x : y === 2 ? x * x : 1 / x;
  if (x < 0) return Number.isInteger(y) ? (y % 2 === 0 ? 1 : -1) * pow(-x, y) : NaN;
  if (y === 0.5) return Math.sqrt(x);
  if (!(x > 0 && x < Infinity && Math.abs(y) < 1e300)) return exp(y * log(x));
  const at = x < KNOWN && (x | 0) === x ? 2 * x : 0;
  if (at === 0 || logs[at] === 0) storeLog2(x, at);
  const yHead = head(y);
  const low = (y - yHead) * logs[at] + y * logs[at + 1];
  const whole = yHead * logs[at];
  const total = whole + low;
  if (!(Math.abs(total) < 1100)) return total < 0 ? 0 : Infinity;
  const k = Math.abs(total) < ABOVE_HALF ? 0 : (total + (total < 0 ? -0.5 : 0.5)) | 0;
  const high = whole - k;
  const t = head(low + high);
  const u = t * LN2_HEAD;
  const v = (low - (t - high)) * Math.LN2 + t * LN2_REST;
  const z = u + v;
  const w = v - (z - u);
  const c = expKernel(z);
  return scaleByTwo(1 - ((z * c) / (c - 2 - (w + z * w)) - z), k);
}

/** Exact where x is a whole power of the base. */
export function logTo(base: number, x: number): number {
  const value = log(x) / log(base);
  return pow(base, Math.round(value)) === x ? Math.round(value) : value;
}

export function cbrt(x: number): number {
  const root = Math.sign(x) * pow(Math.abs(x), 1 / 3);
  return root === 0 || !Number.isFinite(root) ? root : root - (root - x / (root * root)) / 3;
}
