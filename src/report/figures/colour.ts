// Colours as a reader sees them. Each is written #rrggbb.

import { cbrt, pow } from "../../base/math/pow.js";

type Triple = readonly number[];
type Matrix = readonly Triple[];

/** From linear RGB to the responses of the eye's cones, and from their cube roots to Ottosson's Oklab. */
const TO_CONES: Matrix = [
  [0.4122214708, 0.5363325363, 0.0514459929],
  [0.2119034982, 0.6806995451, 0.1073969566],
  [0.0883024619, 0.2817188376, 0.6299787005],
];
const TO_OKLAB: Matrix = [
  [0.2104542553, 0.793617785, -0.0040720468],
  [1.9779984951, -2.428592205, 0.4505937099],
  [0.0259040371, 0.7827717662, -0.808675766],
];

/** What is left of linear RGB without the cones for red, for green, or for blue (Machado, Oliveira and Fernandes, 2009). */
const COLOUR_BLINDNESS: readonly Matrix[] = [
  [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
];

/** A colour-blind reader has far fewer colours to choose from, so half the distance has to do. */
const BLIND_WEIGHT = 2;
/** In a thin line on white paper, nothing looks darker than this. */
const DARKEST = 0.25;

export function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

export function toHex(channels: Triple): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
}

/** White has 1. */
export function lightnessOf(colour: string): number {
  return sightsOf(colour)[0][0];
}

/** For the reader who finds them most alike. At about 0.02, two large patches can just be told apart. */
export function colourDistance(a: string, b: string): number {
  const others = sightsOf(b);
  const [usual, ...blind] = sightsOf(a).map((sight, reader) => distance(sight, others[reader]));
  return Math.min(usual, BLIND_WEIGHT * Math.min(...blind));
}

const sights = new Map<string, Triple[]>();

/** The colour in Oklab: as most readers see it, and then under each colour blindness. */
function sightsOf(colour: string): Triple[] {
  if (!sights.has(colour)) {
    const light = channelsOf(colour).map(linear);
    sights.set(colour, [light, ...COLOUR_BLINDNESS.map((matrix) => times(matrix, light))].map(oklab));
  }
  return sights.get(colour)!;
}

/** Undoes sRGB's gamma. */
function linear(channel: number): number {
  const share = channel / 255;
  return share <= 0.04045 ? share / 12.92 : pow((share + 0.055) / 1.055, 2.4);
}

function oklab(light: Triple): Triple {
  const visible = light.map((share) => Math.min(1, Math.max(0, share)));
  const roots = times(TO_CONES, visible).map(cbrt);
  const [lightness, ...hue] = times(TO_OKLAB, roots);
  return [Math.max(DARKEST, lightness), ...hue];
}

function times(matrix: Matrix, [x, y, z]: Triple): Triple {
  return matrix.map(([a, b, c]) => a * x + b * y + c * z);
}

function distance(from: Triple, to: Triple): number {
  const [x, y, z] = from.map((value, index) => value - to[index]);
  return Math.sqrt(x * x + y * y + z * z);
}
