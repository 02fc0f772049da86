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

export default function ({ parentElement, data }) {
  const box = parentElement.querySelector(".wom-plot");
  const figure = JSON.parse(data.figure);
  box.setAttribute("aria-label", data.description);
  box.style.height = `${figure.layout.height}px`;
  figure.layout.font.family = getComputedStyle(box).fontFamily;

  loadPlotly(data.library).then(
    (Plotly) => {
      Plotly.react(box, figure.data, { ...figure.layout, width: box.clientWidth }, figure.config);
      box.watcher ??= new ResizeObserver(() => {
        const width = box.clientWidth;
        if (width && width !== box.layout.width) Plotly.relayout(box, { width });
      });
      box.watcher.observe(box);
    },
    () => (box.textContent = `The chart could not load. Reload the page. ${data.description}`),
  );

  return () => {
    box.watcher?.disconnect();
    setTimeout(() => box.isConnected || window.Plotly?.purge(box));
  };
}
