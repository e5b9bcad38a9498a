// The strips below the processors: how many are busy, and how much of each resource is in use.
import { tint } from "../../figures/style.js";
import { INK, RESOURCE_FILL, SHADE } from "./colours.js";
import type { Steps, ViewedResource, ViewerData } from "./data.js";
import type { Strip } from "./layout.js";
import type { Pen, Plot } from "./plot.js";

/** A strip has one scale in all schedules. Without a limit, that is the highest peak. */
function scaleOf(resource: ViewedResource, { schedules }: ViewerData): ViewedResource {
  const namesakes = schedules.flatMap(({ resources = [] }) => resources.filter(({ name }) => name === resource.name));
  return namesakes.reduce((highest, other) => (other.most > highest.most ? other : highest), resource);
}

export function resourceLabel(resource: ViewedResource, data: ViewerData): string {
  const { name, isLimited, mostText } = resource;
  if (isLimited) return `${name}: capacity ${mostText}`;
  return `${name}: no limit, peak ${mostText}, scale 0 to ${scaleOf(resource, data).mostText}`;
}

export function drawStrips(pen: Pen, plot: Plot): void {
  const { load, colour, resources = [] } = plot.schedule;
  const { data } = plot.state;
  const [first, ...others] = plot.layout.strips;
  const busy = meansOf(plot, load).map((processors) => processors / data.processors);
  drawStrip(pen, plot, first, busy, tint(colour, 0.6));
  resources.forEach((resource, index) => {
    const scale = resource.most / scaleOf(resource, data).most || 0;
    const shares = meansOf(plot, resource.use).map((share) => share * scale);
    drawStrip(pen, plot, others[index], shares, RESOURCE_FILL);
  });
}

/** Each label has a halo, so that it can be read where a bound's line passes behind it. */
export function labelStrips(pen: Pen, plot: Plot): void {
  const { resources = [] } = plot.schedule;
  const labels = ["busy", ...resources.map((resource) => resourceLabel(resource, plot.state.data))];
  pen.save();
  pen.fillStyle = INK;
  pen.strokeStyle = SHADE;
  pen.lineWidth = 3;
  pen.lineJoin = "round";
  pen.textAlign = "left";
  plot.layout.strips.forEach(({ bottom, height }, index) => {
    const place = [3, plot.floor + bottom - height + 10, plot.width - 6] as const;
    pen.strokeText(labels[index], ...place);
    pen.fillText(labels[index], ...place);
  });
  pen.restore();
}

/** The mean over each pixel's span of time. */
function meansOf(plot: Plot, steps: Steps): Float64Array {
  const columns = new Float64Array(plot.width + 1);
  for (const [from, to, busy] of steps) {
    const left = plot.xOf(from);
    const right = plot.xOf(to);
    for (let x = Math.floor(left); x < right; x++) columns[x] += busy * (Math.min(right, x + 1) - Math.max(left, x));
  }
  return columns;
}

function drawStrip(pen: Pen, plot: Plot, strip: Strip, shares: Float64Array, colour: string): void {
  const bottom = plot.floor + strip.bottom;
  // Whole pixels make neighbours alike. Those are drawn as one, which keeps a dozen strips quick.
  const scale = devicePixelRatio;
  const heights = shares.map((share) => Math.round(share * strip.height * scale) / scale);
  pen.fillStyle = SHADE;
  pen.fillRect(0, bottom, plot.width, -strip.height);
  pen.fillStyle = colour;
  let left = 0;
  for (let x = 1; x <= heights.length; x++) {
    if (heights[x] === heights[left]) continue;
    pen.fillRect(left, bottom, x - left, -heights[left]);
    left = x;
  }
}
