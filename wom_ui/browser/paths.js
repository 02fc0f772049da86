// Each firm's reputation over the bands, above its advertising, period by period.

import { FIRM_NAMES, GREY, rule, scale, stroke, tag, text, through, ticks } from "./svg.js";

const MARKERS_UP_TO = 30; // periods; past that they crowd the chart

export function drawPaths({ data, frame, firms }, width, height, em) {
  const periods = frame.firms.aware.plan.length;
  const row = 1.6 * em;
  const [left, right] = [(firms.length > 2 ? 5.4 : 3.4) * em, width - 2 * em];
  const [top, bottom] = [0.7 * em, height - firms.length * row - 2.3 * em];
  const x = scale(0.5, periods + 0.5, left + 0.9 * em, right); // the bands' letters come first
  const y = scale(0, 1, bottom, top);
  const at = { x, y, em, left, right, periods };

  const parts = [bands(data, frame, at)];
  for (const value of [0, 0.2, 0.4, 0.6, 0.8, 1]) parts.push(text(value, left - 0.5 * em, y(value), "end"));
  for (const [firm, path] of Object.entries(data.baseline ?? {})) {
    const d = through(path.slice(0, periods).map((value, t) => [x(t + 1), y(value)]));
    parts.push(tag("path", { d, ...stroke(firm, data.colours[firm], em), opacity: 0.3, class: "wom-baseline" }));
  }
  // Dashes on top leave both lines in sight, until there are so many that they cover the other.
  const order = periods > 2 * MARKERS_UP_TO ? ["naive", "aware"] : ["aware", "naive"];
  for (const firm of [...firms.slice(2), ...order]) parts.push(path(firm, frame.firms[firm], data.colours[firm], at));
  firms.forEach((firm, n) => {
    const rowTop = bottom + 0.7 * em + n * row;
    parts.push(text(FIRM_NAMES[firm], left - 0.5 * em, rowTop + row / 2, "end"));
    parts.push(advertising(frame.firms[firm].plan, data.colours[firm], rowTop, row, at));
  });
  parts.push(text("Period", left - 0.5 * em, height - 0.75 * em, "end"));
  for (const t of ticks(1, periods, (right - left) / (2.2 * em), 1)) parts.push(text(t, x(t), height - 0.75 * em));
  return parts.join("");
}

// Under a season the bands differ between periods. They then have no lines.
function bands(data, frame, { x, y, em, left, right }) {
  const outlines = {};
  frame.bands.forEach((intervals, t) => {
    const [from, to] = [t ? x(t + 0.5) : left, frame.bands.length > 1 ? x(t + 1.5) : right];
    for (const [state, low, high] of intervals)
      outlines[state] = `${outlines[state] ?? ""}M${from},${y(low)}H${to}V${y(high)}H${from}Z`;
  });
  const parts = Object.entries(outlines).map(([state, d]) => tag("path", { d, fill: data.states[state][0] }));
  const label = { "font-weight": 700, class: "wom-label" };
  for (const [letter, t, at] of frame.letters) parts.push(text(letter, t > 1 ? x(t) : left + 0.6 * em, y(at), "middle", label));
  for (const [name, value, at] of frame.lines) {
    parts.push(rule(left, y(value), right, y(value), { "stroke-dasharray": "2 3" }));
    parts.push(rule(right, y(value), right + 0.5 * em, y(at)));
    parts.push(text(name, right + 0.6 * em, y(at), "start", label));
  }
  return parts.join("");
}

// A disc's area is the share of that period's customers who were turned away.
function path(firm, { reputation, turned_away: lost }, colour, { x, y, em, periods }) {
  const points = reputation.map((value, t) => [x(t + 1), y(value)]);
  const few = periods <= MARKERS_UP_TO;
  const line = tag("path", { d: through(points), ...stroke(firm, colour, em, few ? 0.2 : 0.11), class: `wom-${firm}` });
  if (!few || firm === "far_sighted") return line;
  const largest = Math.min(1.7 * em, 0.62 * (x(2) - x(1)));
  const markers = points.map(([cx, cy], t) => {
    const share = `${Math.round(100 * lost[t])}% turned away`;
    const hint = `${FIRM_NAMES[firm]} firm, period ${t + 1}: reputation ${reputation[t].toFixed(2)}, ${share}`;
    const disc = tag("circle", { cx, cy, r: largest * Math.sqrt(lost[t]), opacity: 0.2 });
    return tag("g", { fill: colour }, tag("title", {}, hint) + disc + tag("circle", { cx, cy, r: 0.27 * em }));
  });
  return line + markers.join("");
}

// A box for each period, or for each run of one level where periods are too narrow for a letter.
function advertising(plan, colour, top, height, { x, em }) {
  const each = x(2) - x(1);
  const gap = Math.min(0.14 * em, each / 6);
  return [...plan.matchAll(each > 1.2 * em ? /./g : /H+|L+/g)]
    .map(({ 0: run, index }) => {
      const [high, from, width] = [run[0] === "H", x(index + 0.5), run.length * each];
      const box = { x: from + gap / 2, y: top + 1, width: width - gap, height: height - 2, rx: Math.min(3, each / 6) };
      const ink = high ? { fill: "#000", "font-weight": 700 } : {};
      const letter = width > 0.9 * em ? text(run[0], from + width / 2, top + height / 2, "middle", ink) : "";
      return tag("rect", { ...box, fill: high ? colour : GREY, opacity: high ? 1 : 0.14 }) + letter;
    })
    .join("");
}

// What the key has to explain: a sign, its colour if it is a band's, and its meaning.
export function keyOf({ data, frame }) {
  const states = [...new Set(frame.bands.flat().map(([state]) => state))].sort();
  const lines = frame.lines.map(([name]) => name).sort();
  return [
    ...states.map((state) => [state, ...data.states[state]]),
    ...lines.map((name) => [name, "", data.thresholds[name]]),
  ];
}

export function hasDiscs({ frame, firms }) {
  const some = firms.some((firm) => frame.firms[firm].turned_away.some(Boolean));
  return some && frame.firms.aware.plan.length <= MARKERS_UP_TO;
}
