// The palettes as swatches, one's own first, and the way into their editor.

import { element, fill, setText } from "../dom.js";
import { text } from "../text.js";
import { FormSlot } from "./form-slot.js";
import { gradient } from "./palette-editor.js";
import { PALETTE, draftToEdit, newDraft } from "./saved-kinds.js";
import { TileGroup, tile } from "./tiles.js";

const FIRST_COLORS = { swatch: ["#ff0066", "#ffaa00", "#00ccff"], blend: true };
const MARKUP = `
  <div id="palette-list" class="column">
    <p id="palette-hint" class="hint" role="status"></p>
    <div id="palette-tiles" class="tiles" role="group" aria-labelledby="tab-palettes"></div>
    <div id="palette-actions" class="actions">
      <button id="create" class="flat" data-text="newPalette"></button>
      <button id="edit" class="flat"></button>
    </div>
  </div>
  <div id="palette-form" hidden></div>`;

const rank = ({ swatch, colors }) => (!swatch.length ? 0 : colors ? 1 : 2);

export class PalettePicker {
  #light;
  #drafts;
  #parts;
  #tiles;
  #form;
  #offer;
  #isEditing = false;

  constructor(place, light, drafts) {
    this.#light = light;
    this.#drafts = drafts;
    const parts = (this.#parts = fill(place, MARKUP));
    this.#tiles = new TileGroup(parts["palette-tiles"]);
    this.#form = new FormSlot(PALETTE, light, drafts, {
      place: parts["palette-form"],
      covers: parts["palette-list"],
      opener: parts.create,
      onSaved: ({ name }, { isNew }) => isNew && this.#isInUse && this.#choose(name),
    });
    parts.edit.addEventListener("click", () => {
      this.#isEditing = !this.#isEditing;
      this.update();
    });
    parts.create.addEventListener("click", () => {
      const copyOf = this.#chosen?.swatch.length ? this.#chosen : FIRST_COLORS;
      drafts.add(newDraft(PALETTE, light, { copyOf }));
    });
  }

  get #isInUse() {
    return this.#light.showing.uses.includes("palette");
  }

  // While nothing that shows has a palette, the light's own select keeps one for the next effect.
  get #selects() {
    const light = this.#light;
    if (this.#isInUse) return light.tunable("palette");
    return light.state("palette") ? [light.offer.entities.palette] : [];
  }

  get #mayChoose() {
    return Boolean(this.#selects[0]?.may_control);
  }

  // There is none where the lights differ in it.
  get #chosen() {
    const { hass, offer } = this.#light;
    const names = new Set(this.#selects.map((select) => hass.states[select.entity_id].state));
    return offer.palettes.find((palette) => names.size === 1 && names.has(palette.name));
  }

  update() {
    const { offer } = this.#light;
    const parts = this.#parts;
    if (this.#offer !== offer) {
      this.#offer = offer;
      const palettes = [...offer.palettes].sort((a, b) => rank(a) - rank(b));
      this.#tiles.replace(palettes.map((palette) => this.#tileOf(palette)));
    }
    const own = PALETTE.itemsIn(offer).map((palette) => palette.name);
    const isEditing = (this.#isEditing &&= own.length > 0 && offer.may_edit_palettes);
    for (const each of parts["palette-tiles"].children) {
      each.hidden = isEditing && !own.includes(each.dataset.name);
    }
    this.#tiles.mark(isEditing ? undefined : this.#chosen?.name, isEditing || this.#mayChoose);
    parts["palette-hint"].hidden = !isEditing && this.#isInUse;
    setText(parts["palette-hint"], text(isEditing ? "editPaletteHint" : "paletteUnused"));
    parts["palette-actions"].hidden = !offer.may_edit_palettes;
    parts.create.hidden = isEditing;
    parts.edit.hidden = !own.length;
    setText(parts.edit, text(isEditing ? "doneEditing" : "editSaved"));
    this.#form.update();
  }

  async #choose(option) {
    const entity_id = this.#selects.map((select) => select.entity_id);
    if (this.#mayChoose) await this.#light.call("select.select_option", { entity_id, option });
  }

  #tileOf(palette) {
    const { name, swatch, blend } = palette;
    const picture = element("span", { className: "swatch" });
    if (swatch.length) picture.style.background = gradient(swatch, blend);
    else picture.append(element("ha-icon", { icon: "mdi:auto-fix" }));
    const label = swatch.length ? name : text("defaultPalette");
    return tile(name, label, picture, () => (this.#isEditing ? this.#edit(palette) : this.#choose(name)));
  }

  #edit(palette) {
    this.#isEditing = false;
    this.#drafts.add(draftToEdit(PALETTE, this.#light, palette));
  }
}
