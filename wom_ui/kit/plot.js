// Draws a Plotly figure and, when it changes, updates the drawing in place.

function loadPlotly(path) {
  window.womPlotly ??= new Promise((resolve, reject) => {
    if (window.Plotly) return resolve(window.Plotly);
    // Our own server has put it into the page already.
    const script = document.getElementById("wom-plotly") ?? addScript(path);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      script.remove();
      window.womPlotly = undefined;
      reject();
    };
  });
  return window.womPlotly;
}

function addScript(path) {
  // Streamlit's own script is in static/js/, under whatever path the app is served from.
  const own = document.querySelector('script[src*="static/js/"]');
  const script = document.createElement("script");
  script.src = new URL(`../../${path}`, own.src);
  return document.head.appendChild(script);
}

// In large type, text and margins grow with the page's, and the chart takes the height that is left.
function fitted(box, json) {
  const root = getComputedStyle(document.documentElement);
  const figure = JSON.parse(json);
  const { layout } = figure;
  if (root.getPropertyValue("--wom-large")) {
    const size = 0.875 * parseFloat(root.fontSize);
    setFonts(figure, size);
    for (const side in layout.margin) layout.margin[side] *= size / 13;
    const top = box.getBoundingClientRect().top + (box.closest("section")?.scrollTop ?? 0);
    const left = innerHeight - top - size;
    layout.height = Math.max(layout.height, left > 0.4 * innerHeight ? left : 0.6 * innerHeight);
  }
  layout.font.family = getComputedStyle(box).fontFamily;
  layout.width = box.clientWidth;
  return figure;
}

function setFonts(part, size) {
  for (const [name, inner] of Object.entries(part)) {
    if (name.endsWith("font")) inner.size = Math.max(inner.size ?? 0, size);
    else if (inner && typeof inner === "object") setFonts(inner, size);
  }
}

// For slides: dark text on white, whatever the page's theme.
function save(box, name) {
  const { width, height, font } = box.layout;
  const layout = { ...box.layout, paper_bgcolor: "#fff", font: { ...font, family: "sans-serif" } };
  Plotly.downloadImage({ data: box.data, layout }, { format: "png", filename: name, width, height, scale: 2 });
}

export default function ({ parentElement, data }) {
  const box = parentElement.querySelector(".wom-plot");
  box.setAttribute("aria-label", data.description);
  if (!box.layout) box.style.height = `${data.height}px`;
  parentElement.querySelector(".wom-save").onclick = () => box.layout && save(box, data.name);

  function draw() {
    const figure = fitted(box, data.figure);
    box.style.height = `${figure.layout.height}px`;
    Plotly.react(box, figure.data, figure.layout, figure.config);
  }

  const watcher = new ResizeObserver(() => {
    if (box.clientWidth && box.clientWidth !== box.layout.width) draw();
  });
  loadPlotly(data.library).then(
    () => {
      draw();
      box.watcher?.disconnect();
      (box.watcher = watcher).observe(box);
    },
    () => (box.textContent = `The chart could not load. Reload the page. ${data.description}`),
  );

  return () => {
    watcher.disconnect();
    setTimeout(() => box.isConnected || window.Plotly?.purge(box));
  };
}
