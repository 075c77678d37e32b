// Speed, intensity, direction and background: those that bear on what shows, on the lights that rule it.

import { element, fill, setText } from "../dom.js";
import { text } from "../text.js";
import { ColorField } from "./color-field.js";
import { DirectionField } from "./direction-field.js";
import { Slider } from "./slider.js";

const NUMBERS = ["speed", "intensity"];
const SETTINGS = [...NUMBERS, "palette", "direction", "background"];
const MARKUP = `
  <p id="tuned" class="hint"></p>
  <p id="untuned" class="hint"></p>
  <div id="speed"></div>
  <div id="intensity"></div>
  <div id="direction"></div>
  <div id="background">
    <button id="clear" class="flat" data-label="clearBackground">
      <ha-icon icon="mdi:close"></ha-icon>
    </button>
  </div>`;

export class Tuning {
  #place;
  #light;
  #parts;
  #sliders = {};
  #direction;
  #background;

  constructor(place, light) {
    this.#place = place;
    this.#light = light;
    const { direction, background, clear } = (this.#parts = fill(place, MARKUP));
    this.#direction = new DirectionField(direction, light);
    this.#background = new ColorField(background, "background", text("noBackground"), (color) => {
      const entity_id = light.tunable("background").map((each) => each.entity_id);
      return light.perform("sk68xx.set_effect", { entity_id, background: color || "none" });
    });
    clear.addEventListener("click", () => {
      // The button is about to go.
      background.querySelector("[type=color]").focus();
      light.tune("background", "sk68xx.set_effect", { background: "none" });
    });
  }

  update() {
    const [light, parts] = [this.#light, this.#parts];
    const { effect, background } = light.showing;
    const meaning = effect ? `intensity_${effect.replaceAll(" ", "")}` : "intensity";
    this.#showNumber("speed", "speed");
    this.#showNumber("intensity", meaning);
    this.#direction.update();
    parts.background.hidden = !light.tunable("background").length;
    parts.clear.hidden = !(background && light.mayTune("background"));
    this.#background.show(background, light.mayTune("background"));
    this.#showReach();
    this.#place.hidden = [...this.#place.children].every((part) => part.hidden);
  }

  #showNumber(key, label) {
    const [light, place] = [this.#light, this.#parts[key]];
    if (this.#sliders[key]?.label !== label) {
      const set = (value) => light.tune(key, "number.set_value", { value });
      place.replaceChildren(element("div"));
      this.#sliders[key] = { label, slider: new Slider(place.firstChild, label, {}, set) };
    }
    place.hidden = !light.tunable(key).length;
    this.#sliders[key].slider.show(Number(light.setting(key)), light.mayTune(key));
  }

  // While segments differ, it says which lights the controls reach, and which they cannot.
  #showReach() {
    const [light, { tuned, untuned }] = [this.#light, this.#parts];
    const settingsOf = ({ uses }) => SETTINGS.filter((key) => uses.includes(key));
    const reaches = (tune) => settingsOf(tune).map((key) => light.reach(tune, key)?.may_control);
    const nameOf = ({ entity_id: id }) => light.hass.states[id]?.attributes.friendly_name ?? id;
    const { tunes } = light.showing;
    const reached = tunes.filter((tune) => reaches(tune).some(Boolean));
    const missed = tunes.filter((tune) => !reaches(tune).every(Boolean));
    tuned.hidden = reached.every((tune) => tune.entity_id === light.entityId);
    untuned.hidden = !(missed.length && light.mayControl("light"));
    setText(tuned, text("tunedLights", { names: reached.map(nameOf).join(", ") }));
    setText(untuned, text("untunedLights", { names: missed.map(nameOf).join(", ") }));
  }
}
