// The palettes as swatches, one's own first, and the way into their editor.

import { element, fill } from "../dom.js";
import { text } from "../text.js";
import { PaletteEditor, gradient } from "./palette-editor.js";
import { saveForm } from "./save-form.js";
import { TileGroup, tile } from "./tiles.js";

const FIRST_COLORS = { swatch: ["#ff0066", "#ffaa00", "#00ccff"], blend: true };
const MARKUP = `
  <div id="palette-list" class="column">
    <div id="palette-tiles" class="tiles" role="group" aria-labelledby="tab-palettes"></div>
    <div id="palette-actions" class="actions">
      <button id="edit" class="flat" data-text="editPalette"></button>
      <button id="create" class="flat" data-text="newPalette"></button>
    </div>
  </div>
  <div id="palette-form" hidden></div>`;

const rank = ({ swatch, colors }) => (!swatch.length ? 0 : colors ? 1 : 2);

export class PalettePicker {
  #light;
  #parts;
  #tiles;
  #offer;

  constructor(place, light) {
    this.#light = light;
    this.#parts = fill(place, MARKUP);
    this.#tiles = new TileGroup(this.#parts["palette-tiles"]);
    this.#parts.edit.addEventListener("click", () => this.#edit(this.#chosen, this.#chosen.name));
    this.#parts.create.addEventListener("click", () =>
      this.#edit(this.#chosen?.swatch.length ? this.#chosen : FIRST_COLORS),
    );
  }

  get #chosen() {
    const name = this.#light.setting("palette");
    return this.#light.offer.palettes.find((palette) => palette.name === name);
  }

  update() {
    const light = this.#light;
    if (this.#offer !== light.offer) {
      this.#offer = light.offer;
      const palettes = [...light.offer.palettes].sort((a, b) => rank(a) - rank(b));
      this.#tiles.replace(palettes.map((palette) => this.#tileOf(palette)));
    }
    this.#tiles.mark(this.#chosen?.name, light.mayTune("palette"));
    this.#parts["palette-actions"].hidden = !light.offer.may_edit_palettes;
    this.#parts.edit.hidden = !this.#chosen?.colors;
  }

  async #choose(option) {
    const light = this.#light;
    if (light.mayTune("palette")) await light.tune("palette", "select.select_option", { option });
  }

  #tileOf({ name, swatch, blend }) {
    const picture = element("span", { className: "swatch" });
    if (swatch.length) picture.style.background = gradient(swatch, blend);
    else picture.append(element("ha-icon", { icon: "mdi:auto-fix" }));
    const label = swatch.length ? name : text("defaultPalette");
    return tile(name, label, picture, () => this.#choose(name));
  }

  #edit(palette, name) {
    const light = this.#light;
    const { "palette-list": list, "palette-form": place, create } = this.#parts;
    const editor = new PaletteEditor(palette, light.offer.most_palette_colors);
    const ownNames = () => light.offer.palettes.filter((p) => p.colors).map((p) => p.name);
    const names = ownNames();
    const save = async (name) => {
      if (!(await light.call("sk68xx.save_palette", { name, ...editor.data }))) return false;
      await light.refresh();
      // The integration tidies a new name.
      const saved = ownNames().find((each) => !names.includes(each)) ?? name.trim();
      await this.#choose(saved);
      return true;
    };
    const form = saveForm({
      label: "paletteName",
      name,
      names,
      fields: editor.fields,
      save,
      remove: (name) => light.call("sk68xx.delete_palette", { name }),
      close: () => {
        [list.hidden, place.hidden] = [false, true];
        place.replaceChildren();
        create.focus();
      },
    });
    place.replaceChildren(form);
    [list.hidden, place.hidden] = [true, false];
    form.querySelector(name ? "[type=color]" : "input").focus();
  }
}
