// The first screen's elements, and how a view fills them. A view is the page's data, the frame
// to show, the frames along the dragged input, and the firms to draw.

import { drawCurves } from "./curves.js";
import { drawPaths, hasDiscs, keyOf } from "./paths.js";
import { escaped } from "./svg.js";

const figure = (name, label) => `
  <div class="wom-label-row">${label}</div>
  <div><b class="wom-figure-value" data-text="${name}"></b> <span data-text="${name}_change"></span></div>`;
const chart = (name) => `
  <div class="wom-figure"><svg class="wom-${name}" role="img"></svg>
    <button class="wom-save" type="button" data-chart="${name}">Save image</button></div>`;

export const ELEMENTS = `
  <p class="wom-answer"></p>
  <div class="wom-cards">
    <div class="wom-card" data-firm="aware">
      ${figure("aware", `<i class="wom-line"></i>Aware firm's profit`)}
      <small>Looks ahead, and knows word of mouth</small><small class="wom-proof" data-text="proof"></small>
    </div>
    <div class="wom-card" data-firm="naive">
      ${figure("naive", `<i class="wom-line"></i>Naive firm's profit`)}
      <small>Looks at one period only</small>
    </div>
    <div class="wom-card wom-split">
      <div>${figure("voi", "Value of information")}<small>What the naive firm misses</small></div>
      <div class="wom-parts">
        <span data-firm="word_of_mouth"><i class="wom-area"></i>Knowing word of mouth</span><b data-text="word_of_mouth"></b>
        <span data-firm="far_sighted"><i class="wom-area"></i>Looking ahead</span><b data-text="foresight"></b>
        <label data-firm="far_sighted">
          <input type="checkbox" class="wom-far">Show the far-sighted firm</label>
      </div>
    </div>
  </div>
  <div class="wom-panel wom-left">
    <div class="wom-head"><b>Reputation, and high (H) or low (L) ads</b><span class="wom-title"></span>
      <button type="button" class="wom-note"></button></div>
    ${chart("paths")}
  </div>
  <div class="wom-panel wom-right">
    <label class="wom-head"><b>Drag</b><select class="wom-input" aria-label="Input to drag"></select>
      <b class="wom-value" data-text="value"></b></label>
    ${chart("curves")}
    <div class="wom-controls"><button type="button" class="wom-play"></button>
      <input type="range" class="wom-slider" step="any"></div>
  </div>
  <div class="wom-key"></div>`;

export function fill(root, view) {
  const { data, frame, frames, isWaiting, isPlaying } = view;
  const part = (name) => root.querySelector(`.wom-${name}`);
  setHtml(part("answer"), escaped(frame.answer).replace(/\*\*(.*?)\*\*/g, "<b>$1</b>"));
  for (const element of root.querySelectorAll("[data-text]")) setHtml(element, escaped(frame.texts[element.dataset.text]));
  for (const element of root.querySelectorAll("[data-firm]")) element.style.setProperty("--firm", data.colours[element.dataset.firm]);
  setHtml(part("title"), escaped(data.note ? "" : data.title));
  setHtml(part("note"), data.note && `${escaped(data.note)} ↓`);
  setHtml(part("key"), key(view));
  setHtml(part("play"), isPlaying ? "Pause" : "▶ Play");
  setHtml(part("input"), Object.entries(data.inputs).map(([name, label]) => `<option value="${name}">${escaped(label)}`).join(""));
  part("input").value = view.input;
  part("far").checked = view.firms.length > 2;
  root.setAttribute("aria-busy", isWaiting);

  const slider = part("slider");
  slider.disabled = part("play").disabled = isWaiting;
  slider.setAttribute("aria-label", `Drag: ${data.inputs[data.input]}`);
  slider.setAttribute("aria-valuetext", `${frame.texts.value}; value of information ${frame.texts.voi}`);
  if (!isWaiting) Object.assign(slider, { min: frames[0].value, max: frames.at(-1).value, value: frame.value });

  // A shorter text leaves its room empty, so that the charts stand still under the hand.
  for (const box of [part("answer"), part("key")]) box.style.minHeight = `${box.getBoundingClientRect().height}px`;

  const plans = view.firms.map((firm) => `${firm.replace("_", "-")} ${frame.firms[firm].plan}`).join(", ");
  draw(part("paths"), drawPaths, view, `Reputation in each period, over the bands. Advertising: ${plans}.`);
  const curves = `Profit and the value of information against ${data.inputs[data.input]}.`;
  if (isWaiting) part("curves").setAttribute("aria-label", `${curves} They are being solved.`);
  else draw(part("curves"), drawCurves, view, curves);
}

// As tall as the window has room for, from where it starts on the page.
export function fit(root) {
  const top = root.getBoundingClientRect().top + (root.closest("section")?.scrollTop ?? 0);
  root.style.setProperty("--top", `${Math.round(top)}px`);
  for (const box of root.querySelectorAll(".wom-answer, .wom-key")) box.style.minHeight = "";
}

function draw(svg, drawing, view, description) {
  const { width, height } = svg.getBoundingClientRect();
  svg.setAttribute("aria-label", description);
  if (width && height) setHtml(svg, drawing(view, width, height, parseFloat(getComputedStyle(svg).fontSize)));
}

function key(view) {
  const items = keyOf(view).map(([sign, colour, meaning]) =>
    colour ? `<b class="wom-band" style="background:${colour}">${sign}</b> ${meaning}` : `<b>${sign}</b> ${meaning}`,
  );
  if (hasDiscs(view)) items.push(`<i class="wom-disc"></i> share turned away`);
  const broad = `<i class="wom-line wom-broad" style="--firm:${view.data.colours.far_sighted}"></i>`;
  if (view.firms.length > 2) items.push(`${broad}<b>Far-sighted</b> looks ahead, but ignores word of mouth. It earns ${view.frame.texts.far_sighted}.`);
  if (view.data.baseline) items.push("Faint lines: the baseline");
  return items.map((item) => `<span>${item}</span>`).join("");
}

function setHtml(element, html) {
  if (element.shownHtml !== html) element.innerHTML = element.shownHtml = html;
}
