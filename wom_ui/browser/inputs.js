// The sidebar's inputs. wom_ui/shell/sidebar.py is the other end.

import { element, escaped, options } from "./dom.js";
import { edit, unconfirmed, watchers } from "./edits.js";
import { Slider } from "./sliders.js";

const PRESET = `<label class="wom-preset" title="The illustrations are made up. The paper's scenarios use parameters that this project recovered from the published charts.">
  Start from<select></select></label>`;
const MODE = `<div class="wom-mode" role="radiogroup" aria-label="Capacity is">Capacity is
  <label title="One capacity for all periods"><input type="radio" name="wom-mode">constant</label>
  <label title="Set anew in each period, to match demand"><input type="radio" name="wom-mode">variable</label></div>`;

export default function ({ parentElement, data }) {
  const inputs = (parentElement.inputs ??= new Inputs(parentElement, data));
  inputs.data = data;
  watchers.add(inputs);
  inputs.show();
}

class Inputs {
  sliders = {};
  places = {}; // an element for each input, as not all apply at once

  constructor(parent, { presets, main, groups }) {
    this.root = parent.appendChild(element("div", "wom-inputs", PRESET));
    this.preset = this.root.querySelector("select");
    this.preset.innerHTML = `<option value="" hidden>Your own scenario${options(Object.fromEntries(presets.map((name) => [name, name])))}`;
    this.preset.onchange = () => edit("preset", this.preset.value);
    for (const name of main) {
      if (name === "capacity") this.root.insertAdjacentHTML("beforeend", MODE);
      this.places[name] = this.root.appendChild(element("div", ""));
    }
    this.modes = [...this.root.querySelectorAll("[type=radio]")];
    this.modes.forEach((radio, place) => (radio.onchange = () => edit("is_variable", place > 0)));
    for (const [title, names] of Object.entries(groups)) {
      const group = this.root.appendChild(element("details", "", `<summary>${escaped(title)}</summary>`));
      for (const name of names) this.places[name] = group.appendChild(element("div", ""));
    }
  }

  show() {
    const { boxes, applied, preset, is_variable } = this.data;
    const edited = unconfirmed(applied);
    this.preset.value = edited.preset ?? (Object.keys(edited).some((key) => key in boxes) ? "" : preset);
    this.modes[+(edited.is_variable ?? is_variable)].checked = true;
    for (const [name, place] of Object.entries(this.places)) {
      if (boxes[name] && !this.sliders[name]) place.append((this.sliders[name] = new Slider(boxes[name])).root);
      this.sliders[name]?.show(boxes[name], edited[name]);
      if (boxes[name]?.fault && place.parentElement !== this.root) place.parentElement.open = true;
    }
  }
}
