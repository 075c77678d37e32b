// What is left of the controls while they are folded away: on, off and brightness.

import { fill } from "../dom.js";
import { Slider } from "./slider.js";
import { STYLE } from "./style.js";

const TEMPLATE = `
<style>
  ${STYLE}
  #controls { flex-direction: row; align-items: end; margin-top: 8px; padding-top: 0; border: 0; }
  #brightness { flex: 1; min-width: 0; }
</style>
<button id="power" role="switch" data-label="power" aria-describedby="title">
  <ha-icon icon="mdi:power"></ha-icon>
</button>
<div id="brightness"></div>`;

export class FoldedControls {
  #place;
  #mayControl;
  #power;
  #slider;
  #call;

  constructor(place, mayControl) {
    const { power, brightness } = fill(place, TEMPLATE);
    const dim = (percent) => this.#call("turn_on", { brightness_pct: percent });
    this.#place = place;
    this.#mayControl = mayControl;
    this.#power = power;
    this.#slider = new Slider(brightness, "brightness", { min: 1, unit: "%" }, dim);
    place.classList.remove("waiting");
    power.addEventListener("click", () => this.#call("toggle"));
  }

  update(hass, entityId) {
    // Home Assistant shows what went wrong.
    this.#call = (action, data) =>
      hass.callService("light", action, { entity_id: entityId, ...data }).catch(() => {});
    const light = hass.states[entityId];
    const isOn = light?.state === "on";
    const percent = isOn ? Math.max(Math.round(light.attributes.brightness / 2.55), 1) : undefined;
    this.#power.ariaChecked = isOn;
    this.#power.disabled = !this.#mayControl();
    this.#slider.show(percent, this.#mayControl());
  }

  close() {
    this.#place.replaceChildren();
  }
}
