// Draws a Plotly figure that was made in Python, and updates the drawing in place when it changes.

import { element, topOf } from "./dom.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: false };
const AT_ONCE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false }, mode: "immediate" };
const FONT_SIZE = 13; // that a figure's sizes are given for
const SLIDE = { width: 1280, height: 720 };

export function loadPlotly(path) {
  window.womPlotly ??= new Promise((resolve, reject) => {
    if (window.Plotly) return resolve();
    // Our own server has put it into the page already.
    const script = document.getElementById("wom-plotly") ?? addScript(path);
    script.onload = resolve;
    script.onerror = () => {
      script.remove();
      window.womPlotly = undefined;
      reject();
    };
  }).then(spareTheSearch);
  return window.womPlotly;
}

// For its tooltips, Plotly searches its whole schema for each trace's arrays at each redraw. That
// is half of a drag's time, and our traces have only these.
function spareTheSearch() {
  const arrays = ["x", "y", "z", "text", "hovertext", "customdata"];
  Plotly.PlotSchema.findArrayAttributes = (trace) => arrays.filter((name) => typeof trace[name] === "object");
}

function addScript(path) {
  // Streamlit's own script is in static/js/, under whatever path the app is served from.
  const own = document.querySelector('script[src*="static/js/"]');
  const script = document.createElement("script");
  script.src = new URL(`../../${path}`, own.src);
  return document.head.appendChild(script);
}

export class Plot {
  isLive = false; // its figures differ only in scatter traces that keep their places
  waiting = {};
  whenDrawn = new Promise((resolve) => (this.isDrawn = resolve));

  constructor(name) {
    this.root = element("div", "wom-figure", `<div class="wom-plot" role="img"></div><button class="wom-save" type="button">Save image</button>`);
    this.box = this.root.firstChild;
    this.root.lastChild.onclick = () => this.figure && this.save(name);
  }

  // `layout` has what the page decides, such as the size. Where only points have moved, Plotly
  // moves them without laying the chart out again, which is three times as quick.
  draw(figure, layout, fontSize = FONT_SIZE) {
    this.figure = figure;
    this.box.setAttribute("aria-label", figure.description);
    const font = { ...figure.layout.font, family: (this.family ??= getComputedStyle(this.box).fontFamily) };
    const laidOut = JSON.stringify([{ ...figure.layout, meta: null, ...layout, font }, fontSize]);
    const traces = figure.data.map((trace) => JSON.stringify(trace));
    const before = this.drawn;
    this.drawn = { laidOut, traces };
    const moved = [...traces.keys()].filter((n) => traces[n] !== before?.traces[n]);
    // Plotly hides a trace without points, and a move would leave its last drawing behind.
    const kept = (trace) => (this.isLive && trace.x?.length === 0 ? { ...trace, x: [null], y: [null] } : trace);
    const copy = (n) => kept(scaled(JSON.parse(traces[n]), fontSize));
    if (before?.laidOut !== laidOut || before.traces.length !== traces.length || (moved.length && !this.isLive)) {
      this.waiting = {};
      Plotly.react(this.box, [...traces.keys()].map(copy), scaled(JSON.parse(laidOut)[0], fontSize), CONFIG).then(this.isDrawn);
    } else if (moved.length) {
      // It lifts what moves over the rest of its panel, and clears a panel in which nothing does.
      // So a move takes along each trace that lies above, and the top one of every panel.
      const panel = (n) => figure.data[n].yaxis;
      const tops = new Map([...traces.keys()].map((n) => [panel(n), n]));
      const places = [...traces.keys()].filter((n) => [...moved, ...tops.values()].some((m) => m <= n && panel(m) === panel(n)));
      this.animate(places.map(copy), places);
    }
  }

  // Plotly drops a frame that another overtakes, so each carries the traces of those not yet drawn.
  animate(data, places) {
    places.forEach((place, n) => (this.waiting[place] = data[n]));
    const [waiting, traces] = [{ ...this.waiting }, Object.keys(this.waiting).map(Number)];
    const drawn = () => traces.forEach((place) => this.waiting[place] === waiting[place] && delete this.waiting[place]);
    Plotly.animate(this.box, { data: Object.values(waiting), traces }, AT_ONCE).then(drawn, () => {});
  }

  // For slides: 16 by 9, dark on white whatever the page's theme, with a title and a key.
  async save(filename) {
    const { data, layout } = JSON.parse(JSON.stringify(this.figure));
    const swatch = ([name, color]) => ({ name, x: [null], y: [null], mode: "markers", marker: { symbol: "square", size: 16, color: color || "#fff" } });
    const size = 17;
    const slide = scaled({ ...layout, ...SLIDE, paper_bgcolor: "#fff", showlegend: true }, size);
    slide.title = { text: `<b>${layout.meta.title}</b>`, x: 0.02, y: 0.97, font: { size: layout.meta.title.length > 90 ? size : 22 } };
    slide.legend = { ...slide.legend, orientation: "v", x: 1.04, y: 1, yanchor: "top", tracegroupgap: 0 };
    slide.margin = { ...slide.margin, t: 70, l: slide.margin.l + 15 };
    const traces = [...data.map((trace) => scaled(trace, size)), ...layout.meta.key.map(swatch)];
    await Plotly.downloadImage({ data: traces, layout: slide }, { format: "png", filename, ...SLIDE, scale: 1.5 });
  }
}

// Text, lines and margins grow together.
function scaled(part, size) {
  if (size === FONT_SIZE) return part;
  for (const [name, inner] of Object.entries(part)) {
    if (name.endsWith("font")) inner.size = Math.max(inner.size ?? 0, size);
    else if (name === "line" && inner.width) inner.width *= size / FONT_SIZE;
    else if (name === "marker" && typeof inner.size === "number") inner.size *= size / FONT_SIZE;
    else if (name === "margin") for (const side in inner) inner[side] *= size / FONT_SIZE;
    else if (inner && typeof inner === "object" && !"xyz".includes(name)) scaled(inner, size);
  }
  return part;
}

// A chart as wide as `parent`. In large type it also takes the height that is left.
export function show(parent, data) {
  const plot = (parent.plot ??= new Plot(data.name));
  const figure = { ...JSON.parse(data.figure), description: data.description };
  if (data.is_a_map && matchMedia("(hover: hover)").matches) {
    figure.layout.dragmode = "zoom"; // but a finger scrolls the page
    figure.layout.xaxis.fixedrange = figure.layout.yaxis.fixedrange = false;
  }
  plot.fit = () => {
    const root = getComputedStyle(document.documentElement);
    const size = root.getPropertyValue("--wom-large") ? 0.875 * parseFloat(root.fontSize) : FONT_SIZE;
    const left = innerHeight - topOf(plot.box) - size;
    const large = Math.max(0.75 * figure.layout.height, left > 0.35 * innerHeight ? left : 0.6 * innerHeight);
    const height = size === FONT_SIZE ? figure.layout.height : large;
    plot.box.style.height = `${height}px`;
    if (plot.box.clientWidth && window.Plotly) plot.draw(figure, { width: plot.box.clientWidth, height }, size);
  };
  if (!plot.root.isConnected) {
    parent.append(plot.root);
    const watcher = new ResizeObserver(() => {
      if (plot.root.isConnected) return requestAnimationFrame(() => plot.fit());
      watcher.disconnect();
      window.Plotly?.purge(plot.box);
    });
    watcher.observe(plot.root);
  }
  plot.fit();
  const failed = () => (plot.box.textContent = `The chart could not load. Reload the page. ${data.description}`);
  return loadPlotly(data.library).then(() => (plot.fit(), plot), failed);
}

// A finger's first tap on a cell shows its tooltip, and the second opens it.
function listen(plot) {
  const { box } = plot;
  let tapped, isTouch;
  box.addEventListener("pointerdown", ({ pointerType }) => (isTouch = pointerType === "touch"), true);
  box.on("plotly_click", ({ points: [{ x, y, xaxis, yaxis }] }) => {
    const [at, before] = [[xaxis.d2p(x), yaxis.d2p(y)], tapped];
    const isAgain = before && Math.hypot(at[0] - before.at[0], at[1] - before.at[1]) < 20;
    tapped = { at, cell: [x, y] };
    if (!isTouch || isAgain) plot.report("cell", isTouch ? before.cell : [x, y]);
  });
  box.on("plotly_relayout", () => plot.report("zoom", [box.layout.xaxis.range, box.layout.yaxis.range]));
}

export default async function ({ parentElement, data, setTriggerValue }) {
  const plot = await show(parentElement, data);
  if (!data.is_a_map || !plot.box) return;
  const isNew = !plot.report;
  plot.report = setTriggerValue;
  if (isNew) plot.whenDrawn.then(() => listen(plot));
}
