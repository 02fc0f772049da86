// The first screen: which frame it shows, and when it asks the server for more.
// wom_ui/explore/overview/screen.py is the other end, and frames.py says what a frame holds.

import { isInSight, isPhone } from "./dom.js";
import { changed, edit, forget, hand, unconfirmed, watchers } from "./edits.js";
import { Layout } from "./layout.js";
import { loadPlotly } from "./plot.js";
import { cancel, hold, nearest, picture, release } from "./sliders.js";

const ASK_AFTER = 120; // ms of quiet, so that a passing pointer or a series of changes asks once
const ASK_AGAIN_AFTER = 4000; // ms, as a request is lost if the connection drops
const SWEEP_TIME = 9000; // ms, from one end to the other

export default function ({ parentElement, data, setTriggerValue }) {
  return (parentElement.screen ??= new Screen(parentElement, data)).update(data, setTriggerValue);
}

class Screen {
  solved = {}; // by input: its values, frames and curves, and what they were solved for

  constructor(parent, data) {
    this.layout = new Layout(parent);
    this.root = this.layout.root;
    this.listen();
    const refit = () => {
      if (this.root.isConnected) return (this.isFitted = false), this.show();
      watcher.disconnect();
      for (const plot of [this.layout.paths, this.layout.curves]) window.Plotly?.purge(plot.box);
    };
    const watcher = new ResizeObserver(() => requestAnimationFrame(refit));
    watcher.observe(this.root);
    watcher.observe(document.querySelector(".stMainBlockContainer") ?? document.body); // for what comes and goes above
    document.fonts.ready.then(refit);
    loadPlotly(data.library).then(refit, () => (this.layout.paths.box.textContent = "The charts could not load. Reload the page."));
  }

  async update(data, ask) {
    if (data.frame !== this.data?.frame) [this.own, this.flipped, this.isHinted, this.isFitted] = [JSON.parse(data.frame), null, false, false];
    if (data.applied !== this.data?.applied) this.asked = null; // the edit's run may have cut the request short
    Object.assign(this, { data, ask });
    watchers.add(this);
    picture.stops = (name, isKey) => (this.root.isConnected && (data.is_file || !isKey) && this.framesAlong(name)?.values) || null;
    picture.touched = (name) => this.root.isConnected && this.follow(name);
    for (const { name, packed } of [data.solved ?? []].flat()) {
      this.solved[name] = { ...(await unpacked(packed)), key: data.curves[name], plan: data.plan };
    }
    this.show();
  }

  get edited() {
    return unconfirmed(this.data.applied);
  }

  // The input that the curves follow: the one that was touched last.
  get input() {
    return [hand.name, this.edited.drag, this.data.input].find((name) => name in this.data.boxes);
  }

  follow(name) {
    if (name === (this.edited.drag ?? this.data.input)) return;
    if (this.data.is_file) forget(); // a file has the frames for one input at a time
    edit("drag", name);
  }

  curvesAlong(name) {
    return this.solved[name]?.key === this.data.curves[name] ? this.solved[name] : null;
  }

  // Only if they show all that the visitor has done, but for moving this input.
  framesAlong(name) {
    const isCurrent = this.data.is_file || Object.keys(this.edited).every((key) => key === name || key === "drag");
    return isCurrent && this.curvesAlong(name)?.plan === this.data.plan ? this.solved[name] : null;
  }

  get view() {
    const { data, edited, input } = this;
    const settled = data.boxes[input].value;
    const wanted = hand.name === input ? hand.value : (edited[input] ?? settled);
    const along = wanted === settled ? null : this.framesAlong(input);
    const place = along?.values.indexOf(wanted) ?? -1;
    const flips = edited.you && this.framesAlong("you");
    this.flipped = edited.you ? (flips?.frames[flips.values.indexOf(edited.you)] ?? this.flipped) : null;
    const [frame, value] = place < 0 ? [this.flipped ?? this.own, settled] : [along.frames[place], wanted];
    const waiting = Object.keys(edited).filter((key) => ![input, "drag", "you"].includes(key));
    return {
      data,
      edited: data.is_file ? { [input]: edited[input] } : edited,
      input,
      frame,
      value,
      curves: this.curvesAlong(input)?.curves,
      plan: edited.you?.length === frame.plan.length ? edited.you : frame.plan,
      far: edited.far ?? data.far,
      hint: this.isHinted && frame === this.own && !edited.you ? data.hint : "",
      isMoving: hand.name !== null || (place >= 0 && !data.is_file),
      isBehind: value !== wanted || (waiting.length > 0 && !data.is_file), // the inputs are ahead of the picture
      isSweeping: !!this.sweeping,
    };
  }

  // Once for all the changes of one event.
  show() {
    if (this.isDue || !this.data) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      const { layout, view } = this;
      if (!this.isFitted && hand.name === null) {
        // Each input has one slider: in the sidebar if that is in sight, and otherwise here.
        layout.part("strip").hidden = isInSight(".st-key-sidebar_inputs") && !isPhone();
        layout.fillWords(view);
        layout.fit();
        this.isFitted = true;
      }
      layout.fillWords(view);
      if (window.Plotly && layout.fontSize) layout.drawCharts(view);
      this.askForFrames();
    });
  }

  // The curves that are shown need theirs, and a slider that may be about to move needs its own.
  askForFrames() {
    const { data, input } = this;
    const near = hand.name ?? hand.near;
    const isWanted = near in data.curves && !this.framesAlong(near) && (near !== "you" || this.curvesAlong(input));
    const name = isWanted ? near : this.curvesAlong(input) ? null : input;
    const isSettled = Object.keys(this.edited).length === 0;
    const request = name && isSettled && !data.is_file ? [name, data.curves[name], data.plan].join() : null;
    if (request === this.asked) return;
    this.asked = request;
    clearTimeout(this.asking);
    const ask = (delay) => {
      this.asking = setTimeout(() => this.root.isConnected && (this.ask("wants", name), ask(Math.max(2 * delay, ASK_AGAIN_AFTER))), delay);
    };
    if (request) ask(hand.name ? 0 : ASK_AFTER);
  }

  get settled() {
    return this.edited[this.input] ?? this.data.boxes[this.input].value;
  }

  // From one end to the other, and then back to the scenario's own value.
  sweep() {
    const name = (hand.near = this.input);
    let start, last = null;
    const next = (now) => {
      if (!this.root.isConnected || hand.value !== last) return (this.sweeping = null), changed(); // a hand has taken over
      const values = this.framesAlong(name)?.values;
      if (values) last = values[Math.floor(((now - (start ??= now)) / SWEEP_TIME) * values.length)];
      this.sweeping = last === undefined ? null : requestAnimationFrame(next);
      if (last === undefined) cancel();
      else if (values) hold(name, last);
    };
    this.sweeping = requestAnimationFrame(next);
    changed();
  }

  pause() {
    this.sweeping = cancelAnimationFrame(this.sweeping);
    release(this.settled);
    changed();
  }

  flip(t) {
    const { plan } = this.view;
    if (this.sweeping) this.pause();
    hand.near = "you";
    edit("you", plan.slice(0, t) + (plan[t] === "H" ? "L" : "H") + plan.slice(t + 1));
  }

  listen() {
    const { layout } = this;
    const { cells, curves } = layout;
    layout.part("sweep").onclick = () => (this.sweeping ? this.pause() : this.sweep());
    layout.part("input").onchange = ({ target }) => this.follow(target.value);
    layout.part("far").onchange = ({ target }) => edit("far", target.checked);
    layout.part("ask").onclick = () => ((this.isHinted = true), this.show());
    layout.part("try").onclick = () => {
      const { capacity } = this.view.frame;
      const stops = this.data.is_file && this.solved.capacity.values;
      this.follow("capacity");
      edit("capacity", stops ? nearest(stops, capacity) : capacity);
    };
    layout.part("note").onclick = () => document.querySelector(".st-key-notices")?.scrollIntoView({ behavior: "smooth", block: "center" });

    const periodOf = (cell) => [...cells.children].indexOf(cell);
    cells.onpointerenter = () => ((hand.near = "you"), changed());
    cells.onclick = ({ target }) => target === cells || this.flip(periodOf(target));
    cells.addEventListener("focusin", ({ target }) => [...cells.children].forEach((cell) => (cell.tabIndex = cell === target ? 0 : -1)));
    cells.onkeydown = (event) => {
      const t = periodOf(event.target);
      const next = event.altKey || event.metaKey ? null : { ArrowLeft: t - 1, ArrowRight: t + 1, Home: 0, End: cells.children.length - 1 }[event.key];
      if (cells.children[next]) event.preventDefault(), cells.children[next].focus();
    };

    // The curves can be dragged as their input's slider can.
    const { root } = curves;
    const drag = (event) => {
      const values = this.curvesAlong(this.input)?.values;
      if (values) hold(this.input, nearest(values, layout.valueAt(event.clientX)));
    };
    root.onpointerenter = () => ((hand.near = this.input), changed());
    root.onpointerleave = () => (hand.near = null);
    root.onpointerdown = (event) => {
      if (event.button || event.target.matches("button")) return;
      root.setPointerCapture(event.pointerId);
      drag(event);
    };
    root.onpointermove = (event) => root.hasPointerCapture(event.pointerId) && drag(event);
    root.onpointerup = () => this.sweeping || release(this.settled);
    root.onpointercancel = cancel; // a finger that scrolls the page
  }
}

function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}
