// One input: its slider, a box for an exact value, its help and any fault. A box without a track
// holds a list of numbers. wom_ui/shell/sliders.py describes them.

import { element, escaped } from "./dom.js";
import { changed, edit, hand } from "./edits.js";

const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -1e9, End: 1e9 };

// The first screen sets these while it is shown. Its frames may be fewer than a slider's stops.
// The pointer then keeps to them, and so do the keys where there is no server to solve the rest.
export const picture = { stops: () => null, touched() {} };

export const nearest = (values, to) => values.reduce((best, each) => (Math.abs(each - to) < Math.abs(best - to) ? each : best));

function stopsOf({ track: [least, most, step, start] }) {
  const first = Math.round(least / step);
  const even = Array.from({ length: Math.round(most / step) - first + 1 }, (_, n) => +((first + n) * step).toPrecision(12));
  return [...new Set([...even, start])].sort((a, b) => a - b);
}

export function hold(name, value) {
  if (hand.name === name && hand.value === value) return;
  Object.assign(hand, { name, value, near: name });
  changed();
}

// Letting go makes the held value the input's, unless it is the value from `before`.
export function release(before) {
  const { name, value } = hand;
  Object.assign(hand, { name: null, value: null });
  if (name === null) return;
  picture.touched(name);
  if (value !== before) edit(name, value);
  else changed();
}

export function cancel() {
  Object.assign(hand, { name: null, value: null });
  changed();
}

export class Slider {
  constructor({ name, label, help, track }) {
    const words = escaped(label);
    const head = `<span>${words}</span><button type="button" class="wom-help" aria-expanded="false" aria-label="About ${words}">?</button>`;
    const controls = track
      ? `<input class="wom-exact" inputmode="decimal" aria-label="${words}, exact value"><input type="range" step="any" aria-label="${words}">`
      : `<textarea class="wom-exact" rows="2" aria-label="${words}" placeholder="Such as 0.8 1 1.3, or paste a column"></textarea>`;
    this.root = element("div", "wom-slider", `${head}${controls}<p class="wom-about" hidden>${escaped(help)}</p><p class="wom-fault" role="alert"></p>`);
    this.root.dataset.input = this.name = name;
    [this.exact, this.range, this.fault] = [".wom-exact", "[type=range]", ".wom-fault"].map((part) => this.root.querySelector(part));
    const about = this.root.querySelector(".wom-about");
    this.root.querySelector(".wom-help").onclick = ({ target }) => target.setAttribute("aria-expanded", !(about.hidden = !about.hidden));
    this.exact.oninput = () => (this.isTyping = true);
    this.exact.onblur = () => (this.isTyping = false);
    this.exact.onchange = () => {
      const text = this.exact.value;
      this.isTyping = false;
      if (track) picture.touched(name);
      edit(name, text);
    };
    if (track) this.listen();
  }

  // `edited` is the unconfirmed value or text, if there is one.
  show(box, edited) {
    this.root.hidden = !box;
    if (!box) return;
    this.box = box;
    this.settled = typeof edited === "number" ? edited : box.value;
    const held = hand.name === this.name ? hand.value : undefined;
    if (hand.name !== null && held === undefined && this.shownBox === box) return; // another's drag needs the time
    this.shownBox = box;
    const text = String(held ?? edited ?? box.text);
    if (!this.isTyping && this.exact.value !== text) this.exact.value = text;
    const fault = (edited ?? held) === undefined ? (box.fault ?? "") : "";
    if (this.fault.textContent !== fault) this.fault.textContent = fault;
    if (!this.range) return;
    const [least, most, , start] = box.track;
    const [min, max] = box.is_a_share ? [0, 1] : [Math.min(least, start), Math.max(most, start)];
    const value = held ?? this.settled;
    Object.assign(this.range, { min, max, value });
    this.range.style.setProperty("--done", `${(100 * (value - min)) / (max - min || 1)}%`);
    this.range.setAttribute("aria-valuetext", value);
  }

  listen() {
    const { name, range, root } = this;
    const near = (isNear) => {
      if (isNear !== (hand.near === name)) (hand.near = isNear ? name : null), changed();
    };
    root.onpointerenter = range.onfocus = () => near(true);
    root.onpointerleave = () => document.activeElement === range || near(false);
    const letGo = () => hand.name === name && release(this.settled);
    let pointer = null; // "down", or "scrolling" once a finger has turned out to scroll the page
    range.onpointerdown = () => (pointer = "down");
    range.onpointercancel = () => ((pointer = "scrolling"), cancel());
    range.onpointerup = () => ((pointer = null), setTimeout(letGo)); // a tap's value comes after this
    for (const type of ["touchend", "touchcancel"]) range.addEventListener(type, () => setTimeout(() => (pointer = null), 100), { passive: true });
    range.oninput = () => {
      if (pointer !== "scrolling") hold(name, nearest(picture.stops(name) ?? stopsOf(this.box), +range.value));
      changed();
    };
    range.onchange = () => pointer || letGo(); // as a screen reader sets it
    range.onkeydown = (event) => {
      if (!(event.key in KEY_STEPS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      const [stops, now] = [picture.stops(name, true) ?? stopsOf(this.box), hand.name === name ? hand.value : this.settled];
      const place = stops.indexOf(nearest(stops, now)) + KEY_STEPS[event.key];
      hold(name, stops[Math.min(Math.max(place, 0), stops.length - 1)]);
    };
    range.onkeyup = letGo;
    range.onblur = () => (letGo(), near(false));
  }
}
