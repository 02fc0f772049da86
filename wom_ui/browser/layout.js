// The first screen's elements, and how a view fills them. screen.js says what a view holds.

import { element, emphasised, escaped, options, setHtml, topOf } from "./dom.js";
import { Plot } from "./plot.js";
import { Slider } from "./sliders.js";

const figure = (name) => `<div class="wom-amount"><b class="wom-number" data-text="${name}"></b> <span data-text="${name}_note"></span></div>`;
const card = (firm, label, more = "") => `
  <div class="wom-card" data-firm="${firm}"><div class="wom-label"><i class="wom-line"></i>${label}${more}</div>
    ${figure(firm)}<small data-text="${firm}_service"></small></div>`;
const part = (name, label) => `<span data-firm="${name}"><i class="wom-area"></i>${label}</span><b data-text="${name}"></b>`;

const ELEMENTS = `
  <div class="wom-words"><p class="wom-answer" data-text="advice"></p><p class="wom-story" data-text="story"></p></div>
  <div class="wom-cards">
    ${card("aware", "Aware firm", `<small data-text="proof"></small>`)}
    ${card("naive", "Naive firm")}
    ${card("you", "You", `<button type="button" class="wom-ask">Hint</button>`)}
    <div class="wom-card wom-split">
      <div class="wom-label">Value of information<small>what the naive firm misses</small></div>
      ${figure("voi")}
      <div class="wom-parts">${part("word_of_mouth", "Knowing word of mouth")}${part("foresight", "Looking ahead")}</div>
    </div>
  </div>
  <div class="wom-panel wom-paths">
    <div class="wom-head"><span class="wom-prompt" aria-live="polite"></span><button type="button" class="wom-note"></button></div>
  </div>
  <div class="wom-strip"></div>
  <div class="wom-panel wom-curves">
    <div class="wom-head"><select class="wom-input" aria-label="Input that the curves follow"></select>
      <button type="button" class="wom-sweep"></button></div>
    <p class="wom-capacity"><span data-text="capacity"></span> <button type="button" class="wom-try">Try it</button></p>
  </div>
  <div class="wom-keys"><div class="wom-bands"></div>
    <span data-firm="turned_away"><i class="wom-area"></i>turned away</span><span class="wom-threshold" data-firm="aware" data-text="threshold"></span><span class="wom-more"></span>
    <label data-firm="far_sighted"><input type="checkbox" class="wom-far">Far-sighted firm<span class="wom-far-words"></span></label></div>`;
const PROMPT = "Each firm buys high (H) or low (L) ads. **Your turn:** flip periods in the You row.";

export class Layout {
  sliders = {};

  constructor(parent) {
    this.root = parent.appendChild(element("div", "wom-screen", ELEMENTS));
    this.texts = [...this.root.querySelectorAll("[data-text]")];
    for (const [name, file] of [["paths", "reputation"], ["curves", "profit-and-voi"]]) {
      this[name] = Object.assign(new Plot(file), { isLive: true });
      this.part(name).firstElementChild.after(this[name].root);
    }
    this.cells = this.paths.root.appendChild(element("div", "wom-cells"));
    this.cells.setAttribute("role", "toolbar");
    this.cells.setAttribute("aria-label", "Your plan");
  }

  part(name) {
    return this.root.querySelector(`.wom-${name}`);
  }

  // As tall as the window has room for.
  fit() {
    const { root } = this;
    root.style.setProperty("--top", `${Math.round(topOf(root))}px`);
    // A shorter text then leaves its room empty, so that the charts stand still under the hand.
    const steady = ["words", "cards", "keys", "capacity"].map((name) => this.part(name));
    for (const box of steady) box.style.height = "";
    this.steady = steady.map((box) => [box, box.getBoundingClientRect().height]);
    this.fontSize = parseFloat(getComputedStyle(root).fontSize);
    for (const plot of [this.paths, this.curves]) plot.size = { width: plot.root.clientWidth, height: plot.root.clientHeight };
  }

  fillWords({ data, frame, input, far, edited, hint, isMoving, isBehind, isSweeping }) {
    const { root } = this;
    for (const box of this.texts) setHtml(box, emphasised(frame.texts[box.dataset.text]));
    if (!this.isColoured) for (const box of root.querySelectorAll("[data-firm]")) box.style.setProperty("--firm", data.colours[box.dataset.firm]);
    this.isColoured = true;
    const note = data.note || frame.texts.note;
    const title = data.title && !data.is_file ? `<b>${escaped(data.title)}</b>` : "";
    setHtml(this.part("prompt"), hint ? `<b>${escaped(hint)}</b>` : title || emphasised(data.is_file ? PROMPT.split(" **")[0] : PROMPT));
    setHtml(this.part("note"), note && `${escaped(note)} ↓`);
    setHtml(this.part("bands"), frame.key);
    setHtml(this.part("more"), data.has_baseline ? "Faint lines: the baseline" : "");
    setHtml(this.part("far-words"), far ? `: plans ahead, ignores word of mouth, and earns ${escaped(frame.texts.far_sighted)}` : "");
    setHtml(this.part("sweep"), isSweeping ? "Pause" : "▶ Sweep");
    setHtml(this.part("input"), options(Object.fromEntries(Object.values(data.boxes).map((box) => [box.name, box.label]))));
    this.part("input").value = input;
    this.part("far").checked = far;
    this.part("try").hidden = !frame.capacity;
    root.classList.toggle("wom-file", !!data.is_file);
    root.classList.toggle("wom-alone", data.plan === null);
    root.classList.toggle("wom-behind", isBehind);
    document.querySelector(".st-key-notices")?.classList.toggle("wom-stale", isMoving);
    if (isMoving) for (const [box, height] of this.steady ?? []) box.style.height ||= `${height}px`;

    if (!data.main.includes(input)) this.fifth = input;
    for (const name of new Set([...data.main, ...Object.keys(this.sliders), input])) {
      const box = data.main.includes(name) || name === this.fifth ? data.boxes[name] : null;
      if (box && !this.sliders[name] && !this.part("strip").hidden) this.part("strip").append((this.sliders[name] = new Slider(box)).root);
      this.sliders[name]?.show(box, edited[name]);
      if (data.is_file && box) this.sliders[name].exact.readOnly = true; // only its stops are in the file
    }
  }

  drawCharts({ frame, curves, value, plan }) {
    const draw = (plot, figure) => {
      const margin = { ...figure.layout.margin, ...(plot === this.paths ? { t: 6, b: 22, r: 24 } : { t: 20, b: 40, r: 14 }) };
      if (plot.size.width) plot.draw(figure, { ...plot.size, margin, showlegend: false }, this.fontSize);
    };
    draw(this.paths, frame.chart);
    this.placeCells(frame, plan);
    this.root.setAttribute("aria-busy", !curves);
    if (!curves) return;
    // The last four traces mark the value: a line and its dots in each of the two panels.
    const marks = curves.data.slice(-4).map((trace, n) => ({ ...trace, x: trace.x.map(() => value), y: n % 2 ? frame.marks[n >> 1] : trace.y }));
    draw(this.curves, { ...curves, data: [...curves.data.slice(0, -4), ...marks] });
  }

  // Buttons over the chart's last row. One shows its new level itself until the server has drawn it.
  placeCells(frame, plan) {
    const { cells, paths } = this;
    const { xaxis, yaxis3, margin, width, height } = paths.box.layout ?? {};
    if (!xaxis) return;
    const across = (x) => margin.l + ((width - margin.l - margin.r) * (x - xaxis.range[0])) / (xaxis.range[1] - xaxis.range[0]);
    const row = ((height - margin.t - margin.b) * yaxis3.domain[1]) / yaxis3.tickvals.length;
    const left = across(0.5);
    const place = `left:${left}px;width:${across(plan.length + 0.5) - left}px;bottom:${margin.b}px;height:${row}px`;
    if (place !== this.place) cells.style.cssText = this.place = place;
    if (this.shownCells === (this.shownCells = plan + frame.plan)) return;
    while (cells.children.length > plan.length) cells.lastChild.remove();
    while (cells.children.length < plan.length) {
      const cell = cells.appendChild(Object.assign(element("button", ""), { type: "button", tabIndex: -1 }));
      cell.setAttribute("aria-label", `High ads in period ${cells.children.length}`);
    }
    if (!cells.querySelector('[tabindex="0"]')) cells.firstChild.tabIndex = 0;
    [...cells.children].forEach((cell, t) => {
      cell.setAttribute("aria-pressed", plan[t] === "H");
      cell.textContent = plan[t] === frame.plan[t] ? "" : plan[t];
    });
  }

  // The input's value at a point of the curves.
  valueAt(clientX) {
    const { xaxis, margin, width } = this.curves.box.layout;
    const share = (clientX - this.curves.box.getBoundingClientRect().left - margin.l) / (width - margin.l - margin.r);
    return xaxis.range[0] + share * (xaxis.range[1] - xaxis.range[0]);
  }
}
