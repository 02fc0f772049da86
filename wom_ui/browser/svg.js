// Small pieces of SVG, as text. Sizes are in pixels, and `em` is the size of a label.

export const GREY = "rgb(135,135,140)";
export const FIRM_NAMES = { aware: "Aware", naive: "Naive", far_sighted: "Far-sighted" };

export const escaped = (text) => String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
const short = (value) => (typeof value === "number" ? +value.toFixed(2) : escaped(value));

export function tag(name, attributes, inner = "") {
  const pairs = Object.entries(attributes).map(([key, value]) => `${key}="${short(value)}"`);
  return `<${name} ${pairs.join(" ")}>${inner}</${name}>`;
}

export const text = (words, x, y, anchor = "middle", more = {}) =>
  tag("text", { x, y, dy: "0.35em", "text-anchor": anchor, fill: "currentColor", ...more }, escaped(words));

export const rule = (x1, y1, x2, y2, more = {}) => tag("line", { x1, y1, x2, y2, stroke: GREY, ...more });

export const through = (points) => `M${points.map(([x, y]) => `${short(x)},${short(y)}`).join("L")}`;

// Each firm keeps its colour, backed by a style of line. The far-sighted firm often does as one of
// the others does, so its line is broad enough to show from under theirs.
export const stroke = (firm, colour, em, weight = 0.2) => ({
  fill: "none",
  stroke: colour,
  "stroke-width": weight * em * (firm === "far_sighted" ? 3.2 : 1),
  "stroke-opacity": firm === "far_sighted" ? 0.45 : 1,
  "stroke-dasharray": firm === "naive" ? `${0.5 * em} ${0.45 * em}` : "none",
  "stroke-linejoin": "round",
  "stroke-linecap": "round",
});

export const scale = (least, most, start, end) => (value) =>
  start + ((value - least) / (most - least || 1)) * (end - start);

// About `count` round values from `least` to `most`.
export function ticks(least, most, count, smallestStep = 0) {
  if (most <= least) return [least];
  const rough = Math.max((most - least) / Math.max(count, 1), smallestStep);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((size) => size * unit >= rough * 0.999);
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, n) => (first + n) * step);
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
export const compact = (value) =>
  value && (value < 0.001 || value >= 1e15) ? value.toExponential(1) : COMPACT.format(value);
