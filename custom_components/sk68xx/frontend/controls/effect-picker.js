// A light's presets, playlists and effects, each with its preview.

import { element, fill, setText } from "../dom.js";
import { notifyOfError } from "../errors.js";
import { text } from "../text.js";
import { FormSlot } from "./form-slot.js";
import { Previews } from "./previews.js";
import { EFFECT, PLAYLIST, PRESET, draftToEdit, newDraft } from "./saved-kinds.js";
import { TileGroup, tile } from "./tiles.js";

export const NO_EFFECT = "off";
// Under each heading, its tiles in order.
const GROUPS = {
  saved: (all) => ["preset", "playlist"].flatMap((kind) => all.filter((each) => each.kind === kind)),
  ownEffects: (all) => all.filter((each) => each.kind === "formula"),
  withMusic: (all) => all.filter((each) => each.kind === "effect" && each.follows_sound),
  effects: (all) => all.filter((each) => each.kind === "effect" && !each.follows_sound),
};
// Whole rows, at three tiles a row and at four.
const FIRST_FEW = 12;
const SPELLINGS = { colour: "color", theatre: "theater", metre: "meter", grey: "gray" };
const NO_EFFECT_NAMES = [NO_EFFECT, "solid colour", "none", "static"];
const MARKUP = `
  <style>
    #effect-actions { justify-content: start; }
    #effect-actions button { flex: 1 1 40%; min-width: fit-content; }
  </style>
  <div id="effect-form"></div>
  <div id="effect-choice" class="column">
  <div id="playlist-form"></div>
  <div id="effect-list" class="column">
  <input id="search" type="search" placeholder data-label="search">
  <p id="editing" class="hint" role="status" data-text="editSavedHint" hidden></p>
  <div id="effect-tiles" class="tiles" role="group" aria-labelledby="tab-effects"></div>
  <p id="nothing" class="hint" role="status" data-text="nothingFound" hidden></p>
  <div id="effect-actions" class="actions">
    <button id="show-all" class="flat" aria-controls="effect-tiles"></button>
    <button id="edit-saved" class="flat"></button>
    <button id="new-effect" class="flat" data-text="newEffect"></button>
    <button id="new-playlist" class="flat" data-text="newPlaylist"></button>
  </div>
  </div>
  </div>`;

const plain = (name) => name.normalize("NFKD").replace(/[\p{M}\s]/gu, "").toLowerCase();

// A name in both spellings, so that half a word finds it too.
function spellingsOf(name) {
  const pairs = Object.entries(SPELLINGS);
  const respell = (from, to) => pairs.reduce((s, p) => s.replaceAll(p[from], p[to]), plain(name));
  return [plain(name), respell(0, 1), respell(1, 0)];
}

function isFound({ title, dataset }, wanted) {
  const names = dataset.name === NO_EFFECT ? [title, ...NO_EFFECT_NAMES] : [title];
  return names.flatMap(spellingsOf).some((name) => name.includes(wanted));
}

// The chosen one is always among them.
function firstFew(tiles, name) {
  const chosen = tiles.slice(FIRST_FEW).filter((each) => each.dataset.name === name);
  return [...tiles.slice(0, FIRST_FEW - chosen.length), ...chosen];
}

function badgeOf({ kind, flashes, seconds }) {
  const notes = [
    kind === "playlist" && text("playlist"),
    flashes && text("flashes"),
    seconds && text("minutes", { count: seconds / 60 }),
  ];
  const words = notes.filter(Boolean).join(" · ");
  return words ? [element("span", { className: "badge" }, words)] : [];
}

export class EffectPicker {
  #light;
  #drafts;
  #playlistForm;
  #effectForm;
  #parts;
  #tiles;
  #previews;
  #offer;
  #groups = [];
  #showsAll = false;
  #isEditing = false;

  constructor(place, light, drafts) {
    this.#light = light;
    this.#drafts = drafts;
    this.#parts = fill(place, MARKUP);
    const tiles = this.#parts["effect-tiles"];
    this.#tiles = new TileGroup(tiles);
    this.#previews = new Previews(
      light,
      (effect, clip) => !(effect.flashes || clip.flashes) || effect.name === this.#chosen,
      (canvas, { image: { width, height }, flashes }) => {
        tiles.classList.toggle("planes", height > 1 && width / height < 3);
        tiles.classList.toggle("poles", height / width > 4);
        this.#showBadge(canvas.parentElement, flashes);
      },
    );
    this.#parts.search.addEventListener("input", () => this.#filter());
    const { "show-all": all, "new-playlist": create, "edit-saved": edit } = this.#parts;
    all.addEventListener("click", () => {
      this.#showsAll = !this.#showsAll;
      this.#filter();
      if (!this.#showsAll) all.scrollIntoView({ block: "nearest" });
    });
    const slot = { place: this.#parts["playlist-form"], covers: this.#parts["effect-list"], opener: create };
    this.#playlistForm = new FormSlot(PLAYLIST, light, drafts, slot);
    create.addEventListener("click", () => drafts.add(newDraft(PLAYLIST, light)));
    this.#effectForm = new FormSlot(EFFECT, light, drafts, {
      place: this.#parts["effect-form"],
      covers: this.#parts["effect-choice"],
      opener: this.#parts["new-effect"],
      onSaved: ({ name }) => light.mayControl("light") && light.turnOn({ effect: name }),
    });
    this.#parts["new-effect"].addEventListener("click", () => drafts.add(newDraft(EFFECT, light)));
    edit.addEventListener("click", () => {
      this.#isEditing = !this.#isEditing;
      this.#filter();
    });
  }

  get #chosen() {
    return this.#light.state("light")?.attributes.effect;
  }

  // A formula's preview reads the entities that it names.
  get followsAllStates() {
    return Boolean(this.#drafts.get(EFFECT.name));
  }

  update() {
    const light = this.#light;
    const { rgb_color: color, color_temp_kelvin: kelvin } = light.state("light").attributes;
    const [palette, direction] = ["palette", "direction"].map((key) => light.state(key)?.state);
    this.#previews.version = JSON.stringify([color, kelvin, palette, direction, light.revision]);
    if (this.#offer !== light.offer) this.#build();
    this.#filter();
    this.#playlistForm.update();
    this.#effectForm.update();
    this.#previews.play();
  }

  close() {
    this.#previews.close();
    this.#effectForm.close();
  }

  #build() {
    const light = this.#light;
    const { effects } = (this.#offer = light.offer);
    const canvases = new Map();
    const tileOf = (effect) => {
      const canvas = element("canvas", { width: 1, height: 1, ariaHidden: true });
      canvases.set(canvas, effect);
      const { name, kind } = effect;
      const label = name === NO_EFFECT && kind === "effect" ? text("noEffect") : name;
      const choose = () => {
        if (this.#isEditing) this.#edit(effect);
        else if (light.mayControl("light")) light.turnOn({ effect: name });
      };
      const made = tile(name, label, canvas, choose);
      made.append(...badgeOf(effect));
      return made;
    };
    this.#groups = Object.entries(GROUPS).map(([heading, pick]) => ({
      heading: element("h3", {}, text(heading)),
      tiles: pick(effects).map(tileOf),
    }));
    this.#tiles.replace(this.#groups.flatMap(({ heading, tiles }) => [heading, ...tiles]));
    this.#previews.watch(canvases);
  }

  // Only its clip tells whether a formula flashes.
  #showBadge(button, clipFlashes) {
    const effect = this.#offer.effects.find((each) => each.name === button.dataset.name);
    button.querySelector(".badge")?.remove();
    button.append(...badgeOf({ ...effect, flashes: effect.flashes || clipFlashes }));
  }

  #edit(item) {
    if (item.kind === "formula") this.#editFormula(item);
    else this.#open(item.kind === "playlist" ? PLAYLIST : PRESET, item);
  }

  // A formula is withheld if it names an entity that the user may not read. The form then opens empty.
  async #editFormula(item) {
    try {
      const { saved } = await this.#light.formulas();
      if (this.#isEditing) this.#open(EFFECT, saved.find((each) => each.name === item.name) ?? item);
    } catch (cause) {
      await notifyOfError(this.#parts.editing, this.#light.hass, cause);
    }
  }

  #open(kind, item) {
    this.#isEditing = false;
    this.#parts.search.value = "";
    this.#drafts.add(draftToEdit(kind, this.#light, item));
  }

  #filter() {
    const parts = this.#parts;
    const wanted = plain(parts.search.value);
    const mayControl = this.#light.mayControl("light");
    const mayWrite = this.#offer.may_edit_palettes;
    const [saved, own] = this.#groups;
    const editable = [mayControl && saved, mayWrite && own].filter((group) => group.tiles?.length);
    const isEditing = (this.#isEditing &&= editable.length > 0);
    const isFolded = !(this.#showsAll || wanted || isEditing);
    const hasHeadings = this.#groups.filter(({ tiles }) => tiles.length).length > 1;
    let found = 0;
    for (const group of this.#groups) {
      const { heading, tiles } = group;
      const matches = isEditing && !editable.includes(group) ? [] : tiles.filter((t) => isFound(t, wanted));
      const shown = isFolded ? firstFew(matches, this.#chosen) : matches;
      for (const each of tiles) each.hidden = !shown.includes(each);
      heading.hidden = !shown.length || !hasHeadings;
      found += matches.length;
    }
    parts.nothing.hidden = found > 0;
    parts.editing.hidden = !isEditing;
    parts["effect-actions"].hidden = Boolean(wanted) && !isEditing;
    parts["show-all"].hidden = isEditing;
    parts["show-all"].ariaExpanded = this.#showsAll;
    setText(parts["show-all"], text(this.#showsAll ? "showFewer" : "showAll", { count: found }));
    parts["new-playlist"].hidden = isEditing || !mayControl;
    parts["new-effect"].hidden = isEditing || !mayWrite;
    parts["edit-saved"].hidden = !editable.length;
    setText(parts["edit-saved"], text(isEditing ? "doneEditing" : "editSaved"));
    this.#tiles.mark(isEditing ? undefined : this.#chosen, isEditing || mayControl);
  }
}
