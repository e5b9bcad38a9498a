// Where the strips lie below a schedule's processors, in CSS pixels.

export const AXIS_HEIGHT = 18;
const LOAD_STRIP = { height: 30, gap: 5 };
/** A few resources have strips like that of the processors. More share the room, down to what a label needs. */
const RESOURCE_STRIPS = { room: 80, leastHeight: 15, gap: 3 };

export interface Strip {
  /** Counted down from the lowest processor. */
  readonly bottom: number;
  readonly height: number;
}

/** The strip of the busy processors, and then one for each resource. */
export function stripsOf(resources: number): Strip[] {
  const { room, leastHeight, gap } = RESOURCE_STRIPS;
  const first = { bottom: LOAD_STRIP.gap + LOAD_STRIP.height, height: LOAD_STRIP.height };
  const height = Math.max(leastHeight, Math.min(LOAD_STRIP.height, Math.floor(room / resources)));
  const others = Array.from({ length: resources }, (_, index) => ({
    bottom: first.bottom + (index + 1) * (gap + height),
    height,
  }));
  return [first, ...others];
}
