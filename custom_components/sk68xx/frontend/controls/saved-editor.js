// The forms that rename or delete a preset, and make, change or delete a playlist.

import { PlaylistFields } from "./playlist-fields.js";
import { saveForm } from "./save-form.js";

const playlistsIn = ({ effects }) => effects.filter((e) => e.kind === "playlist").map((e) => e.name);

async function perform(light, action, data) {
  const isDone = await light.act("light", `sk68xx.${action}`, data);
  if (isDone) await light.refresh();
  return isDone;
}

// Only the integration knows whether two spellings are one name, so its list decides.
async function dropOldName(light, own, name, before) {
  const ask = { type: "sk68xx/controls", entity_id: light.entityId };
  const after = playlistsIn(await light.hass.callWS(ask));
  if (!after.includes(own) || !(after.length > before.length || before.includes(name))) return true;
  if (light.state("light").attributes.effect === own) await light.turnOn({ effect: name });
  return perform(light, "delete_playlist", { name: own });
}

function playlistForm(light, { name: own, playlist }, close) {
  const fields = new PlaylistFields(light.offer.effects, playlist);
  return saveForm({
    label: "playlistName",
    own,
    names: playlistsIn(light.offer),
    fields: [fields.place],
    save: async (name) => {
      const before = playlistsIn(light.offer);
      if (!(await perform(light, "save_playlist", { name, ...fields.value }))) return false;
      return !own || name === own || dropOldName(light, own, name, before);
    },
    remove: (name) => perform(light, "delete_playlist", { name }),
    close,
  });
}

function presetForm(light, { name: own }, close) {
  return saveForm({
    label: "presetName",
    own,
    names: [],
    save: (name) => name === own || perform(light, "rename_preset", { name: own, new_name: name }),
    remove: (name) => perform(light, "delete_preset", { name }),
    close,
  });
}

// A playlist without a name is a new one.
export function savedForm(light, item, close) {
  return (item.kind === "playlist" ? playlistForm : presetForm)(light, item, close);
}
