// The controls of one light at a time. They show its entities and call their actions.

import { element, fill, setText } from "../dom.js";
import { text } from "../text.js";
import { NO_EFFECT } from "./effect-picker.js";
import { FormSlot } from "./form-slot.js";
import { Light } from "./light.js";
import { PRESET, newDraft } from "./saved-kinds.js";
import { Slider } from "./slider.js";
import { Tabs } from "./tabs.js";
import { TEMPLATE } from "./template.js";
import { Tuning } from "./tuning.js";

const SETTINGS = ["speed", "intensity", "palette", "direction"];

// A pale or a dark colour would vanish on the card, so the bar then keeps the theme's colour.
const isVivid = (color) => Math.max(...color) - Math.min(...color) >= 100;

export class Controls {
  #place;
  #drafts;
  #onWholeStrip;
  #parts;
  // The light that is shown stays until the offer of the one aimed at has come.
  #light;
  #aimed;
  #isSegment;
  #brightness;
  #tuning;
  #tabs;
  #presetForm;
  #shown = [];

  constructor(place, drafts, onWholeStrip) {
    this.#place = place;
    this.#drafts = drafts;
    this.#onWholeStrip = onWholeStrip;
    drafts.addEventListener("change", this.#showDrafts);
  }

  update(hass, entityId, segmentIds) {
    if (entityId !== this.#aimed?.entityId) {
      this.#aimed?.close();
      this.#aimed = new Light(entityId, () => this.#show());
      this.#isSegment = segmentIds.includes(entityId);
    }
    this.#aimed.update(hass);
    this.#show();
  }

  // What shows or what is saved has changed, or the strip has been reloaded.
  refresh(isReshaped) {
    // Another shape may have the same offer, but it has other previews.
    if (isReshaped) this.#aimed?.refresh();
    else this.#aimed?.follow();
  }

  close() {
    this.#aimed?.close();
    this.#tabs?.close();
    this.#drafts.removeEventListener("change", this.#showDrafts);
    this.#place.replaceChildren();
  }

  #showDrafts = () => {
    this.#shown = [];
    if (this.#aimed) this.#show();
  };

  #build() {
    const light = (this.#light = this.#aimed);
    const hadFocus = this.#place.matches(":focus-within");
    this.#tabs?.close();
    const parts = (this.#parts = fill(this.#place, TEMPLATE));
    parts.power.addEventListener("click", () => light.act("light", "light.toggle"));
    parts.whole.hidden = !this.#isSegment;
    parts.whole.addEventListener("click", this.#onWholeStrip);
    parts.style.addEventListener("change", () => light.select("transition_style", parts.style.value));
    parts.preset.addEventListener("click", () => {
      const shown = PRESET.itemsIn(light.offer).find(({ name }) => name === light.state("light").attributes.effect);
      this.#drafts.add(newDraft(PRESET, light, { name: shown?.name }));
    });

    const dim = (percent) => light.turnOn({ brightness_pct: percent });
    this.#brightness = new Slider(parts.brightness, "brightness", { min: 1, unit: "%" }, dim);
    this.#tuning = new Tuning(parts.tuning, light);
    this.#tabs = new Tabs(parts.tabbed, light, this.#drafts);
    const slot = { place: parts["preset-form"], covers: parts.footer, opener: parts.preset };
    this.#presetForm = new FormSlot(PRESET, light, this.#drafts, slot);
    this.#showStates();
    if (hadFocus) parts.power.focus();
  }

  #show() {
    const light = this.#aimed;
    const isReady = Boolean(light.offer && light.state("light"));
    // Meanwhile a tap would go to the light before.
    this.#place.classList.toggle("waiting", !isReady);
    if (!isReady) return;
    // Home Assistant calls this for a change of any entity in the home.
    const states = ["light", "palette", "direction", "transition_style"].map((key) => light.state(key));
    const settings = light.showing.tunes.flatMap((tune) =>
      SETTINGS.map((key) => light.hass.states[tune[key]]),
    );
    const shown = [light.offer, light.showing, light.hass.formatEntityState, ...states, ...settings];
    if (shown.every((each, index) => each === this.#shown[index])) return this.#tabs.followOtherStates();
    this.#shown = shown;
    if (light === this.#light) this.#showStates();
    else this.#build();
  }

  #showStates() {
    const [light, parts] = [this.#light, this.#parts];
    const state = light.state("light");
    const { friendly_name: name, effect, brightness, rgb_color: color } = state.attributes;
    const [isOn, mayControl] = [state.state === "on", light.mayControl("light")];
    setText(parts.name, name);
    const hasEffect = isOn && effect !== NO_EFFECT;
    // The code in the name of a picture or a followed text means nothing to a reader.
    const status = hasEffect && effect.replace(/^(Image|Text) [\da-f]{8}$/, "$1");
    setText(parts.status, status || light.hass.formatEntityState(state));
    parts.power.ariaChecked = isOn;
    parts.power.disabled = parts.preset.hidden = !mayControl;
    parts.locked.hidden = mayControl;
    parts.brightness.style.setProperty("--fill", color && !hasEffect && isVivid(color) ? `rgb(${color})` : "");
    this.#brightness.show(isOn ? Math.max(Math.round(brightness / 2.55), 1) : undefined, mayControl);
    this.#tuning.update();
    this.#tabs.update();
    this.#presetForm.update();
    this.#showStyle();
    const others = this.#drafts.entityIds.filter((id) => id !== light.entityId && light.hass.states[id]);
    const names = others.map((id) => light.hass.states[id].attributes.friendly_name).join(", ");
    parts.elsewhere.hidden = !others.length;
    setText(parts.elsewhere, text("draftsElsewhere", { names }));
  }

  #showStyle() {
    const { style: select, "style-field": field } = this.#parts;
    const state = this.#light.state("transition_style");
    field.hidden = !state;
    if (!state) return;
    for (const [index, value] of state.attributes.options.entries()) {
      const option = select.options[index] ?? select.appendChild(element("option", { value }));
      setText(option, this.#light.hass.formatEntityState(state, value));
    }
    select.value = state.state;
    select.disabled = !this.#light.mayControl("transition_style");
  }
}
