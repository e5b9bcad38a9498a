import { expected } from "../../base/fields.js";

/** In points of 1/72 inch, as in PDF and SVG. `pt` is TeX's point, so that \the\columnwidth can be pasted. */
const UNITS = new Map(Object.entries({ cm: 72 / 2.54, mm: 72 / 25.4, in: 72, pt: 72 / 72.27, bp: 1 }));

export const CENTIMETRE = UNITS.get("cm")!;

/** Of a paper in two columns. A figure has this width unless it is given another. */
export const COLUMN_WIDTH = 8.5 * CENTIMETRE;

/** A length such as `8.5cm`, in points. */
export function parseLength(text: string, place: string): number {
  const [, number, unit] = /^\s*(\d+\.?\d*|\.\d+)\s*([a-z]+)\s*$/.exec(String(text).toLowerCase()) ?? [];
  const points = Number(number) * (UNITS.get(unit) ?? NaN);
  if (Number.isNaN(points)) expected(place, "a length such as 8.5cm, 85mm, 3.3in or 240pt", text);
  return points >= 2.999 * CENTIMETRE && points <= 100 * CENTIMETRE
    ? points
    : expected(place, "from 3cm to 100cm", text);
}
