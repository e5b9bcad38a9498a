// A laid-out chart as a Vega specification. Names enter it only as data, so none can be taken for an expression.

import { gridOn } from "./axis.js";
import { INK, MARK_ORDER, type Caption, type Chart, type Mark, type Drawing } from "./chart.js";
import { FONT_FAMILY } from "./font.js";
import type { Frame, Layout } from "./layout.js";
import { tint, type SeriesStyle } from "./style.js";
import { drawVega, type Spec } from "./vega.js";

const SYMBOLS: Record<SeriesStyle["shape"], string> = {
  circle: "circle",
  square: "M-.88,-.88H.88V.88H-.88Z",
  triangle: "M0,-1.25L1.15,.8H-1.15Z",
  diamond: "M0,-1.3L1,0L0,1.3L-1,0Z",
  nabla: "M0,1.25L1.15,-.8H-1.15Z",
  pentagon: "M0,-1.15L1.09,-.36L.68,.93H-.68L-1.09,-.36Z",
};

const constants = (values: Spec): Spec =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));

export function drawChart(chart: Chart, layout: Layout): Promise<Drawing> {
  const { width, height, frames, samples, captions } = layout;
  const marks = [
    ...frames.map((frame) => panelSpec(chart, frame)),
    { type: "group", ...marksSpec(chart, samples, false) },
    textSpec(captions),
  ];
  const page = {
    width: Math.ceil(width),
    height: Math.ceil(height),
    autosize: "none",
    padding: 0,
    background: "white",
  };
  return drawVega({ ...page, config: { aria: false, mark: { aria: false }, axis: { aria: false } }, marks }, layout);
}

function textSpec(captions: readonly Caption[]): Spec {
  const values = captions.map(({ text, x, y, align = "center", isUpright }) => ({
    text,
    x,
    y,
    align,
    angle: isUpright ? -90 : 0,
  }));
  const fields = Object.fromEntries(["text", "x", "y", "align", "angle"].map((field) => [field, { field }]));
  const look = constants({ font: FONT_FAMILY, fontSize: INK.font, fill: "black", baseline: "middle" });
  const marks = [{ type: "text", from: { data: "captions" }, encode: { enter: { ...fields, ...look } } }];
  return { type: "group", data: [{ name: "captions", values }], marks };
}

function panelSpec(chart: Chart, frame: Frame): Spec {
  const { width, height } = frame;
  const sides = [
    { name: "x", axis: frame.panel.x, ticks: frame.xTicks, range: [0, width], orient: "bottom", labels: true },
    { name: "y", axis: frame.y, ticks: frame.yTicks, range: [height, 0], orient: "left", labels: frame.hasYLabels },
  ];
  return {
    type: "group",
    encode: { enter: constants({ x: frame.left, y: frame.top, width, height }) },
    signals: [
      { name: "width", value: width },
      { name: "height", value: height },
    ],
    scales: sides.flatMap(({ name, axis: { isLog, domain }, ticks, range }) => [
      { name, type: isLog ? "log" : "linear", domain, range, zero: false },
      { name: `${name}Text`, type: "ordinal", domain: ticks.map(({ at }) => at), range: ticks.map(({ text }) => text) },
    ]),
    axes: sides.flatMap(({ name, axis, ticks, orient, labels }) => {
      const both = { scale: name, orient, translate: 0, tickRound: false };
      const grid = { grid: true, gridColor: "#e4e4e4", gridWidth: 0.4, domain: false, ticks: false, labels: false };
      const lines = {
        domainColor: "black",
        domainWidth: INK.thin,
        tickColor: "black",
        tickWidth: INK.thin,
        tickSize: 2.5,
      };
      const text = { labels, labelFont: FONT_FAMILY, labelFontSize: INK.font, labelLimit: 0, labelPadding: 2 };
      const encode = { labels: { update: { text: { scale: `${name}Text`, field: "value" } } } };
      return [
        { ...both, ...grid, values: gridOn(axis, ticks) },
        { ...both, ...lines, ...text, encode, values: ticks.map(({ at }) => at) },
      ];
    }),
    ...marksSpec(chart, frame.panel.marks, true),
  };
}

function marksSpec({ series }: Chart, marks: readonly Mark[], isScaled: boolean): Spec {
  const sorted = MARK_ORDER.flatMap((kind) => marks.filter((mark) => mark.kind === kind));
  const position = (name: string): Spec => ({ field: name, ...(isScaled && { scale: name }) });
  return {
    data: sorted.map(({ points }, index) => ({ name: `points${index}`, values: points.map(([x, y]) => ({ x, y })) })),
    marks: sorted.map(({ kind, series: owner }, index) => ({
      type: kind === "markers" || kind === "rings" ? "symbol" : "line",
      from: { data: `points${index}` },
      encode: { enter: { x: position("x"), y: position("y"), ...constants(lookOf(kind, series[owner].style)) } },
    })),
  };
}

function lookOf(kind: Mark["kind"], { colour, shape, isHollow, dash }: SeriesStyle): Spec {
  const outline = { stroke: colour, strokeWidth: INK.thin };
  switch (kind) {
    case "band":
      return { interpolate: "linear-closed", fill: colour, fillOpacity: INK.band, stroke: null };
    case "box":
      return { interpolate: "linear-closed", fill: tint(colour, INK.boxTint), ...outline };
    case "bar":
    case "stroke":
      return outline;
    case "line":
      return {
        stroke: colour,
        strokeWidth: INK.line,
        strokeJoin: "round",
        ...(dash.length > 0 && { strokeDash: dash }),
      };
    case "rings":
      return { size: 4 * INK.ring * INK.ring, fill: null, ...outline };
    case "markers":
      return {
        shape: SYMBOLS[shape],
        size: 4 * INK.marker * INK.marker,
        fill: isHollow ? "white" : colour,
        ...outline,
      };
  }
}
