// See exp-log.ts for why this is ours.
import { highWord, withHighWord } from "./words.js";

/** π/2 in two parts, and the second of them in two again. */
const [QUARTER_HEAD, QUARTER_REST] = [1.5707963267341256, 6.077100506506192e-11];
const [REST_HEAD, REST_REST] = [6.077100506303966e-11, 2.0222662487959506e-21];

/** The cosine of an angle from 0 to 2π. */
export function cos(angle: number): number {
  const quarters = highWord(angle) <= 0x3fe921fb ? 0 : Math.round(angle * (2 / Math.PI));
  let rough = angle - quarters * QUARTER_HEAD;
  let correction = quarters * QUARTER_REST;
  if (highWord(angle) === highWord(quarters * QUARTER_HEAD)) {
    const finer = rough - quarters * REST_HEAD;
    correction = quarters * REST_REST - (rough - finer - quarters * REST_HEAD);
    rough = finer;
  }
  const x = rough - correction;
  const value = (quarters % 2 === 0 ? smallCos : smallSin)(x, rough - x - correction);
  return quarters === 1 || quarters === 2 ? -value : value;
}

/** Both take an angle within π/4 of 0, and what rounding has cut off it. */
function smallCos(x: number, rest: number): number {
  const z = x * x;
  const tail = -2.7557314351390663e-7 + z * (2.087572321298175e-9 + z * -1.1359647557788195e-11);
  const r = z * (0.0416666666666666 + z * (-0.001388888888887411 + z * (2.480158728947673e-5 + z * tail)));
  const word = highWord(Math.abs(x));
  const exact = word < 0x3fd33333 ? 0 : word > 0x3fe90000 ? 0.28125 : withHighWord(0, word - 0x200000);
  return 1 - exact - (0.5 * z - exact - (z * r - x * rest));
}

function smallSin(x: number, rest: number): number {
  const z = x * x;
  const cube = z * x;
  const tail = 2.7557313707070068e-6 + z * (-2.5050760253406863e-8 + z * 1.58969099521155e-10);
  const r = 0.00833333333332249 + z * (-0.0001984126982985795 + z * tail);
  return x - (z * (0.5 * rest - cube * r) - rest - cube * -0.16666666666666632);
}
