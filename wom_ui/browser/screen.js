// The first screen: which frame it shows, and when it speaks to the server.
// wom_ui/explore/plan/screen.py is the other end, and frames.py says what a frame holds.

import { MARGINS } from "./curves.js";
import { ELEMENTS, fill, fit } from "./layout.js";
import { saveSlide } from "./slide.js";

const ASK_AFTER = 120; // ms after a new scenario is drawn; a quick series of changes asks once
const ASK_AGAIN_AFTER = 4000; // ms, as a request is lost if the connection drops
const PLAY_TIME = 9000; // ms, from one end to the other
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -1e9, End: 1e9 };

const styled = new Promise((done) => {
  const href = new URL("screen.css", import.meta.url);
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href, onload: done, onerror: done }));
});

export default async function ({ parentElement, data, setTriggerValue }) {
  await styled;
  parentElement.screen ??= new Screen(parentElement);
  parentElement.screen.update(data, setTriggerValue);
}

class Screen {
  solved = { sweep: null, frames: [] }; // the last frames that came
  held = null; // the frame under the hand, or that Play has reached
  unconfirmed = {}; // changes sent, until the server's data shows them

  constructor(parent) {
    this.root = parent.appendChild(Object.assign(document.createElement("div"), { className: "wom-screen", innerHTML: ELEMENTS }));
    this.listen();
    const refit = () => {
      if (!this.root.isConnected) return watcher.disconnect();
      if (!this.held) fit(this.root);
      this.show();
    };
    const watcher = new ResizeObserver(() => requestAnimationFrame(refit));
    watcher.observe(this.root);
    watcher.observe(document.querySelector(".stMainBlockContainer")); // for what comes and goes above
    document.fonts.ready.then(refit);
  }

  async update(data, send) {
    if (data.sweep !== this.data?.sweep) this.forget();
    Object.assign(this, { data, send });
    const now = { [data.input]: data.frame.value, drag: data.input, far: data.far };
    for (const key in now) if (this.unconfirmed[key] === now[key]) delete this.unconfirmed[key];
    if (data.frames && this.solved.sweep !== data.sweep) {
      const frames = await unpacked(data.frames);
      this.solved = { sweep: data.sweep, frames };
    } else fit(this.root);
    this.show();
    this.askForFrames(ASK_AFTER);
  }

  // Another scenario has come, so what the hand was doing no longer applies.
  forget() {
    cancelAnimationFrame(this.playing);
    this.playing = this.held = null;
    this.unconfirmed = {};
  }

  askForFrames(delay) {
    clearTimeout(this.asking);
    if (!this.isWaiting) return;
    this.asking = setTimeout(() => {
      if (!this.root.isConnected || !this.isWaiting) return;
      this.send("wants", this.data.sweep);
      this.askForFrames(Math.max(2 * delay, ASK_AGAIN_AFTER));
    }, delay);
  }

  get isWaiting() {
    return this.solved.sweep !== this.data.sweep;
  }

  // The scenario's own frame takes its place among the others.
  get frames() {
    const own = this.data.frame;
    const others = this.isWaiting ? [] : this.solved.frames.filter((frame) => frame.value !== own.value);
    return [...others, own].sort((a, b) => a.value - b.value);
  }

  get view() {
    const { data, frames, unconfirmed, isWaiting } = this;
    const frame = this.held ?? frames.find((each) => each.value === unconfirmed[data.input]) ?? data.frame;
    const firms = ["aware", "naive", ...((unconfirmed.far ?? data.far) ? ["far_sighted"] : [])];
    return { data, frame, frames, firms, isWaiting, input: unconfirmed.drag ?? data.input, isPlaying: !!this.playing };
  }

  show() {
    fill(this.root, this.view);
  }

  hold(frame) {
    this.held = frame;
    this.show();
  }

  holdNear(value) {
    const distance = (frame) => Math.abs(frame.value - value);
    this.hold(this.frames.reduce((best, frame) => (distance(frame) < distance(best) ? frame : best)));
  }

  release() {
    const { held, data } = this;
    if (!held || this.playing) return;
    this.held = null;
    if (held.value !== this.view.frame.value) this.change({ [data.input]: held.value });
    else this.show();
  }

  // Each message repeats what is still unconfirmed, as Streamlit may keep only the last.
  change(changes) {
    this.send("changes", { ...Object.assign(this.unconfirmed, changes) });
    clearTimeout(this.giveUp);
    this.giveUp = setTimeout(() => ((this.unconfirmed = {}), this.show()), ASK_AGAIN_AFTER);
    this.show();
  }

  // From one end to the other, and then back to the scenario's own value.
  play() {
    const { frames } = this;
    let start;
    const next = (now) => {
      const frame = frames[Math.floor(((now - (start ??= now)) / PLAY_TIME) * frames.length)];
      this.playing = frame && this.root.isConnected ? requestAnimationFrame(next) : null;
      if (frame !== this.held) this.hold(frame ?? null);
    };
    this.playing = requestAnimationFrame(next);
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
  }

  listen() {
    const part = (name) => this.root.querySelector(`.wom-${name}`);
    const [slider, curves] = [part("slider"), part("curves")];
    // The slider and the curves above it share one axis, so either can be dragged.
    const follow = (event) => {
      const { left, width } = curves.getBoundingClientRect();
      const em = parseFloat(getComputedStyle(curves).fontSize);
      const share = (event.clientX - left - MARGINS.left * em) / (width - (MARGINS.left + MARGINS.right) * em);
      this.holdNear(+slider.min + share * (slider.max - slider.min));
    };
    curves.onpointerdown = (event) => {
      if (this.isWaiting || event.button) return;
      this.pause();
      curves.setPointerCapture(event.pointerId);
      follow(event);
    };
    curves.onpointermove = (event) => curves.hasPointerCapture(event.pointerId) && follow(event);
    curves.onpointercancel = () => this.hold(null); // a finger that scrolls the page
    slider.oninput = () => (this.pause(), this.holdNear(+slider.value));
    slider.onkeydown = (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      this.pause();
      const { frames, frame } = this.view;
      const place = frames.findIndex((each) => each.value === frame.value) + KEY_STEPS[event.key];
      this.hold(frames[Math.min(Math.max(place, 0), frames.length - 1)]);
    };
    for (const type of ["change", "pointerup", "touchend", "keyup", "blur"]) slider.addEventListener(type, () => this.release());
    curves.onpointerup = () => this.release();
    part("play").onclick = () => (this.playing ? (this.pause(), this.release()) : this.play());
    part("input").onchange = ({ target }) => this.change({ drag: target.value });
    part("far").onchange = ({ target }) => this.change({ far: target.checked });
    part("note").onclick = () => document.querySelector(".st-key-notices").scrollIntoView({ behavior: "smooth", block: "center" });
    for (const button of this.root.querySelectorAll(".wom-save")) button.onclick = () => saveSlide(button.dataset.chart, this.view);
  }
}

function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}
