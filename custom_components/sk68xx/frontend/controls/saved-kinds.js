// What users save under a name, as far as the form that they all share has to know.

import { element } from "../dom.js";
import { text } from "../text.js";
import { FormulaFields, NEW_EFFECT } from "./formula/fields.js";
import { DEFAULT_PALETTE } from "./formula/palette-field.js";
import { PaletteEditor } from "./palette-editor.js";
import { NEW_PLAYLIST, PlaylistFields } from "./playlist-fields.js";

const effectsOf = (kind) => (offer) => offer.effects.filter((each) => each.kind === kind);
const usersOf = (key) => ({ used_by: names }) => (names.length ? text(key, { names: names.join(", ") }) : "");

// A new preset is always what shows. A saved one keeps its look unless this is ticked.
class PresetFields {
  constructor(_light, { content }) {
    const box = element("input", { type: "checkbox", checked: content.takesLook });
    box.addEventListener("change", () => (content.takesLook = box.checked));
    this.place = element("label", { className: "check" }, box, text("takeLook"));
  }

  update(opened) {
    this.place.hidden = !opened;
  }
}

// - `name` also names the actions: sk68xx.save_preset, delete_preset and, with `hasRename`,
//   rename_preset. Without it, saving under another name makes a second item.
// - With `isHardToRedo`, the form asks before it replaces an item or discards a change.
// - `itemsIn` finds the saved ones in a light's offer.
// - `contentOf` gives what a draft starts with, from a saved item or from none.
// - `new Fields(light, draft, onEdit)` edits that content. It has a `place`, and may have an
//   `update`, a `focus` and a `close`. `onEdit()` has the form follow the draft.
// - `dataOf` makes the save action's data of it.
// - `warningFor` says what else changes when an item is deleted.
export const PRESET = {
  name: "preset",
  hasRename: true,
  newTitle: "savePreset",
  nameLabel: "presetName",
  itemsIn: effectsOf("preset"),
  contentOf: () => ({ takesLook: false }),
  Fields: PresetFields,
  dataOf: () => ({}),
  warningFor: usersOf("presetIsUsed"),
};

export const PLAYLIST = {
  name: "playlist",
  hasRename: true,
  newTitle: "newPlaylist",
  nameLabel: "playlistName",
  itemsIn: effectsOf("playlist"),
  contentOf: (item) => structuredClone(item?.playlist ?? NEW_PLAYLIST),
  Fields: PlaylistFields,
  dataOf: (content) => content,
  warningFor: usersOf("playlistIsUsed"),
};

export const PALETTE = {
  name: "palette",
  hasRename: true,
  isShared: true,
  newTitle: "newPalette",
  nameLabel: "paletteName",
  itemsIn: (offer) => offer.palettes.filter((each) => each.colors),
  // A white or a colour of four values is saved as it was, unless it is changed.
  contentOf: ({ swatch, colors, blend }) => ({
    stops: swatch.map((shown, index) => ({ shown, value: colors?.[index] ?? shown })),
    blend,
  }),
  Fields: PaletteEditor,
  dataOf: ({ stops, blend }) => ({ colors: stops.map((stop) => stop.value), blend }),
  warningFor: () => text("paletteIsUsed"),
};

// The offer lacks an effect's formula, so the item to edit comes from `light.formulas()`.
export const EFFECT = {
  name: "effect",
  isShared: true,
  isHardToRedo: true,
  newTitle: "newEffect",
  nameLabel: "effectName",
  itemsIn: effectsOf("formula"),
  contentOf: ({ formula = "", palette = DEFAULT_PALETTE } = NEW_EFFECT) => ({ formula, palette }),
  Fields: FormulaFields,
  dataOf: (content) => content,
  warningFor: (item) => `${text("effectIsShown")} ${usersOf("effectIsUsed")(item)}`,
};

function draftOf(kind, light, name, item) {
  const entityId = kind.isShared ? undefined : light.entityId;
  const content = kind.contentOf(item);
  return { kind: kind.name, entityId, name, content, firstContent: JSON.stringify(content) };
}

export function newDraft(kind, light, { name = "", copyOf } = {}) {
  return draftOf(kind, light, name, copyOf);
}

// `openedName` says which item is renamed or deleted, whatever is typed into `name`.
export function draftToEdit(kind, light, item) {
  return { ...draftOf(kind, light, item.name, item), openedName: item.name };
}
