// Profit and the value of information along the dragged input, with the shown value marked.

import { GREY, compact, rule, scale, stroke, tag, text, through, ticks } from "./svg.js";

// In em. screen.css lines the slider up with these.
export const MARGINS = { left: 4.2, right: 1 };

export function drawCurves({ data, frame, frames, firms }, width, height, em) {
  const [left, right] = [MARGINS.left * em, width - MARGINS.right * em];
  const [least, most] = [frames[0].value, frames.at(-1).value];
  const x = scale(least, most, left, right);
  const [top, bottom] = [1.7 * em, height - 1.5 * em];
  const middle = top + (bottom - top - 2.2 * em) * 0.58;
  const largest = Math.max(...frames.flatMap((each) => firms.map((firm) => each.firms[firm].profit))) || 1;
  const money = scale(0, largest * 1.04, middle, top);
  const share = scale(0, 100, bottom, middle + 2.2 * em);
  const along = (y, read) => frames.map((each) => [x(each.value), y(read(each))]);
  const grid = (at, words) => rule(left, at, right, at, { opacity: 0.25 }) + text(words, left - 0.5 * em, at, "end");
  const dot = (cy, fill) => tag("circle", { cx: x(frame.value), cy, r: 0.36 * em, fill, class: "wom-now" });
  const title = (words, y) => text(words, left, y - 0.95 * em, "start", { "font-weight": 600 });

  const parts = [title("Total profit", top), title("Value of information", share(100))];
  for (const value of ticks(0, largest * 1.04, (middle - top) / (2 * em))) parts.push(grid(money(value), compact(value)));
  for (const value of [0, 50, 100]) parts.push(grid(share(value), `${value}%`));
  for (const value of ticks(least, most, (right - left) / (3.4 * em), data.input === "periods" ? 1 : 0))
    parts.push(text(compact(value), x(value), height - 0.6 * em));

  // The two parts fill the area under the curve. Where one is negative, the other fills it all.
  const whole = along(share, (each) => each.voi);
  const ofWordOfMouth = along(share, (each) => Math.max(0, Math.min(each.word_of_mouth, each.voi)));
  const area = (upper, lower, fill) => tag("path", { d: `${through([...upper, ...lower.slice().reverse()])}Z`, fill, opacity: 0.45 });
  parts.push(area(ofWordOfMouth, along(share, () => 0), data.colours.word_of_mouth));
  parts.push(area(whole, ofWordOfMouth, data.colours.far_sighted));
  parts.push(tag("path", { d: through(whole), ...stroke("aware", "currentColor", em, 0.11), class: "wom-voi" }));

  for (const firm of [...firms.slice(2), "aware", "naive"]) {
    const d = through(along(money, (each) => each.firms[firm].profit));
    parts.push(tag("path", { d, ...stroke(firm, data.colours[firm], em, 0.16), class: "wom-profit" }));
  }
  const unproven = frames.filter((each) => !each.proven);
  const ring = { r: 0.22 * em, fill: "none", stroke: "currentColor", class: "wom-unproven" };
  for (const each of unproven) parts.push(tag("circle", { cx: x(each.value), cy: money(each.firms.aware.profit), ...ring }));
  if (unproven.length) parts.push(text("○ not proven best", right, top - 0.95 * em, "end"));

  const marker = { stroke: GREY, "stroke-width": 0.11 * em };
  parts.push(rule(x(frame.value), top, x(frame.value), middle, marker));
  parts.push(rule(x(frame.value), share(100), x(frame.value), bottom, marker));
  for (const firm of [...firms].reverse()) parts.push(dot(money(frame.firms[firm].profit), data.colours[firm]));
  parts.push(dot(share(frame.voi), "currentColor"));
  return parts.join("");
}
