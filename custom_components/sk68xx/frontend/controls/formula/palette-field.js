// An effect's own palette. One that was chosen for the light goes first, as for any effect, and
// the choice here would then seem to do nothing. So it says that, and offers to undo it.

import { element, fill, setText } from "../../dom.js";
import { text } from "../../text.js";

export const DEFAULT_PALETTE = "Default";
const MARKUP = `
  <label class="select-field">
    <span data-text="ownPalette"></span>
    <select id="own-palette"></select><ha-icon icon="mdi:menu-down"></ha-icon>
  </label>
  <div id="palette-overruled" class="remedy">
    <p id="overruling-palette" class="hint"></p>
    <button id="use-own-palette" type="button" class="flat" data-text="useOwnPalette"></button>
  </div>`;

const optionOf = (value) => element("option", { value }, value === DEFAULT_PALETTE ? text("defaultPalette") : value);

export class PaletteField {
  #light;
  #content;
  #parts;
  #offered;

  constructor(place, light, content, onChange) {
    this.#light = light;
    this.#content = content;
    this.#parts = fill(place, MARKUP);
    const select = this.#parts["own-palette"];
    select.addEventListener("change", () => {
      content.palette = select.value;
      onChange();
    });
    this.#parts["use-own-palette"].addEventListener("click", () => {
      // The button is about to go.
      select.focus();
      light.select("palette", DEFAULT_PALETTE);
    });
  }

  update() {
    const [light, parts, { palette }] = [this.#light, this.#parts, this.#content];
    const offered = light.offer.palettes.map(({ name }) => name);
    // The draft's may be gone by now.
    this.#offer([...new Set([DEFAULT_PALETTE, ...offered, palette])]);
    if (parts["own-palette"].value !== palette) parts["own-palette"].value = palette;
    const name = light.state("palette")?.state;
    const isOverruled = offered.includes(name) && ![name, palette].includes(DEFAULT_PALETTE) && name !== palette;
    parts["palette-overruled"].hidden = !isOverruled;
    parts["use-own-palette"].hidden = !light.mayControl("palette");
    setText(parts["overruling-palette"], text("paletteOverruled", { name }));
  }

  #offer(names) {
    // New options would close the list under the finger.
    if (names.join("\n") === this.#offered) return;
    this.#offered = names.join("\n");
    this.#parts["own-palette"].replaceChildren(...names.map(optionOf));
  }
}
