// The tabs of the controls. A new one is a row in this table, and a class.

import { fill } from "../dom.js";
import { ColorPicker } from "./color-picker.js";
import { EffectPicker } from "./effect-picker.js";
import { PalettePicker } from "./palette-picker.js";
import { PanelEditor } from "./panel-editor.js";

// `new Content(place, light, drafts)` is made when its tab is first opened for a light. While the
// tab is open, its `update()` is called for each change of that light or of the drafts, and while
// its `followsAllStates` is true for each change in the home. It may have a `close()`.
const TABS = [
  { name: "effects", label: "effects", icon: "mdi:creation", Content: EffectPicker },
  { name: "color", label: "color", icon: "mdi:water", Content: ColorPicker },
  {
    name: "palettes",
    label: "palettes",
    icon: "mdi:palette",
    Content: PalettePicker,
    isOffered: (light) => light.offer.palettes.length > 0,
  },
  {
    name: "panel",
    label: "panelTab",
    icon: "mdi:image-text",
    Content: PanelEditor,
    isOffered: (light) => light.offer.is_panel,
  },
];

const button = ({ name, label, icon }) => `
  <button id="tab-${name}" role="tab" aria-controls="panel-${name}">
    <ha-icon icon="${icon}"></ha-icon><span data-text="${label}"></span>
  </button>`;
const panel = ({ name }) =>
  `<div id="panel-${name}" class="panel column" role="tabpanel" aria-labelledby="tab-${name}"></div>`;
const MARKUP = `<div id="tabs" role="tablist">${TABS.map(button).join("")}</div>${TABS.map(panel).join("")}`;

export class Tabs {
  #light;
  #drafts;
  #parts;
  #open;
  #contents = new Map();

  constructor(place, light, drafts) {
    this.#light = light;
    this.#drafts = drafts;
    this.#parts = fill(place, MARKUP);
    this.#parts.tabs.addEventListener("keydown", (event) => this.#moveAmongTabs(event));
    for (const { name } of TABS) {
      this.#parts[`tab-${name}`].addEventListener("click", () => {
        drafts.tab = name;
        this.update();
      });
    }
  }

  update() {
    const offered = TABS.filter((tab) => tab.isOffered?.(this.#light) ?? true);
    const open = (this.#open = offered.find((tab) => tab.name === this.#drafts.tab) ?? offered[0]);
    for (const tab of TABS) {
      Object.assign(this.#parts[`tab-${tab.name}`], {
        hidden: !offered.includes(tab),
        ariaSelected: tab === open,
        tabIndex: tab === open ? 0 : -1,
      });
      this.#parts[`panel-${tab.name}`].hidden = tab !== open;
    }
    if (!this.#contents.has(open)) {
      this.#contents.set(open, new open.Content(this.#parts[`panel-${open.name}`], this.#light, this.#drafts));
    }
    this.#contents.get(open).update();
  }

  // Something in the home has changed, but not this light.
  followOtherStates() {
    const content = this.#contents.get(this.#open);
    if (content.followsAllStates) content.update();
  }

  close() {
    for (const content of this.#contents.values()) content.close?.();
  }

  #moveAmongTabs(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const tabs = [...this.#parts.tabs.children].filter((tab) => !tab.hidden);
    const next = tabs.at((tabs.indexOf(event.target) + step) % tabs.length);
    next.focus();
    next.click();
  }
}
