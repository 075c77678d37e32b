// The controls of one light at a time. They show its entities and call their actions.

import { element, fill, setText } from "../dom.js";
import { ColorPicker } from "./color-picker.js";
import { EffectPicker, NO_EFFECT } from "./effect-picker.js";
import { Light } from "./light.js";
import { PalettePicker } from "./palette-picker.js";
import { PanelEditor } from "./panel-editor.js";
import { saveForm } from "./save-form.js";
import { Slider } from "./slider.js";
import { TEMPLATE } from "./template.js";
import { Tuning } from "./tuning.js";

const PICKERS = { effects: EffectPicker, color: ColorPicker, palettes: PalettePicker };
const TABS = [...Object.keys(PICKERS), "panel"];
const SETTINGS = ["speed", "intensity", "palette"];

export class Controls {
  #place;
  #onWholeStrip;
  #parts;
  // The light that is shown stays until the offer of the one aimed at has come.
  #light;
  #aimed;
  #isSegment;
  #brightness;
  #tuning;
  #panel;
  #pickers = {};
  #tab = "effects";
  #shown = [];

  constructor(place, onWholeStrip) {
    this.#place = place;
    this.#onWholeStrip = onWholeStrip;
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
  refresh() {
    this.#aimed?.follow();
  }

  close() {
    this.#aimed?.close();
    this.#pickers.effects?.close();
    this.#place.replaceChildren();
  }

  #build() {
    const light = (this.#light = this.#aimed);
    const hadFocus = this.#place.matches(":focus-within");
    this.#pickers.effects?.close();
    const parts = (this.#parts = fill(this.#place, TEMPLATE));
    parts.power.addEventListener("click", () => light.act("light", "light.toggle"));
    parts.whole.hidden = !this.#isSegment;
    parts.whole.addEventListener("click", this.#onWholeStrip);
    parts.style.addEventListener("change", () => light.select("transition_style", parts.style.value));
    parts.preset.addEventListener("click", () => this.#askForPresetName());
    parts.tabs.addEventListener("keydown", (event) => this.#moveAmongTabs(event));

    const dim = (percent) => light.turnOn({ brightness_pct: percent });
    this.#brightness = new Slider(parts.brightness, "brightness", { min: 1, unit: "%" }, dim);
    this.#tuning = new Tuning(parts.tuning, light);
    this.#panel = undefined;
    for (const [name, Picker] of Object.entries(PICKERS)) {
      this.#pickers[name] = new Picker(parts[`panel-${name}`], light);
    }
    for (const name of TABS) {
      parts[`tab-${name}`].addEventListener("click", () => this.#openTab(name));
    }
    this.#showStates();
    this.#openTab(this.#tab);
    if (hadFocus) parts.power.focus();
  }

  #show() {
    const light = this.#aimed;
    const isReady = Boolean(light.offer && light.state("light"));
    // Meanwhile a tap would go to the light before.
    this.#place.classList.toggle("waiting", !isReady);
    if (!isReady) return;
    // Home Assistant calls this for a change of any entity in the home.
    const states = ["light", "transition_style"].map((key) => light.state(key));
    const settings = light.showing.tunes.flatMap((tune) =>
      SETTINGS.map((key) => light.hass.states[tune[key]]),
    );
    const shown = [light.offer, light.showing, light.hass.formatEntityState, ...states, ...settings];
    if (shown.every((each, index) => each === this.#shown[index])) return this.#showPanel();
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
    parts.brightness.style.setProperty("--fill", color && !hasEffect ? `rgb(${color})` : "");
    this.#brightness.show(isOn ? Math.max(Math.round(brightness / 2.55), 1) : undefined, mayControl);
    this.#tuning.update();
    parts["tab-palettes"].hidden = !light.tunable("palette").length;
    parts["tab-panel"].hidden = !light.offer.is_panel;
    if (parts[`tab-${this.#tab}`].hidden) this.#openTab("effects");
    this.#showPanel();
    this.#showStyle();
    for (const picker of Object.values(this.#pickers)) picker.update();
  }

  // Its entity picker follows every state, so it is made and told only while it is open.
  #showPanel() {
    if (this.#tab !== "panel") return;
    const light = this.#light;
    this.#panel ??= new PanelEditor(this.#parts["panel-panel"]);
    this.#panel.update(light.hass, light.entityId, light.showing, light.mayControl("light"));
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

  #openTab(chosen) {
    this.#tab = chosen;
    for (const name of TABS) {
      const tab = this.#parts[`tab-${name}`];
      tab.ariaSelected = name === chosen;
      tab.tabIndex = name === chosen ? 0 : -1;
      this.#parts[`panel-${name}`].hidden = name !== chosen;
    }
    this.#showPanel();
  }

  #moveAmongTabs(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const tabs = [...this.#parts.tabs.children].filter((tab) => !tab.hidden);
    const next = tabs.at((tabs.indexOf(event.target) + step) % tabs.length);
    next.focus();
    next.click();
  }

  #askForPresetName() {
    const light = this.#light;
    const { footer, preset, "preset-form": place } = this.#parts;
    const names = light.offer.effects.filter((e) => e.kind === "preset").map((e) => e.name);
    const perform = async (action, name) => {
      const isDone = await light.act("light", action, { name });
      // A replaced preset changes no state.
      if (isDone) await light.refresh();
      return isDone;
    };
    const form = saveForm({
      label: "presetName",
      name: names.find((name) => name === light.state("light").attributes.effect),
      names,
      save: (name) => perform("sk68xx.save_preset", name),
      remove: (name) => perform("sk68xx.delete_preset", name),
      close: () => {
        place.replaceChildren();
        footer.hidden = false;
        preset.focus();
      },
    });
    place.replaceChildren(form);
    footer.hidden = true;
    form.querySelector("input").select();
    form.querySelector("input").focus();
  }
}
