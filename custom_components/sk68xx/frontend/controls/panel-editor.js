// What only a panel can show: a text, an entity's state, or a picture.

import { element, fill } from "../dom.js";
import { text } from "../text.js";

const MARKUP = `
  <style>
    #panel-text { flex-direction: row; }
    #panel-text input { flex: 1; min-width: 0; }
    #panel-fields { gap: 16px; }
  </style>
  <form id="panel-text">
    <input id="panel-words" type="text" maxlength="1000" autocomplete="off" required
      placeholder data-label="panelText">
    <button id="panel-show" class="flat filled" data-text="showText"></button>
  </form>
  <div id="panel-fields" class="column"></div>`;
// Each is named after its label, and gives an action and its data for a chosen value.
const FIELDS = {
  panelEntity: { selector: { entity: {} }, ask: (source) => ["show_text", { source }] },
  panelPicture: {
    selector: { media: { accept: ["image/*"], image_upload: true, hide_content_type: true } },
    ask: (media) => ["show_image", { media: media.media_content_id }],
  },
  panelPictureEntity: {
    selector: { entity: { filter: { domain: ["image", "media_player"] } } },
    ask: (source) => ["show_image", { source }],
  },
};

// A dashboard loads Home Assistant's fields only with the first editor that needs them.
async function loadSelector() {
  if (customElements.get("ha-selector")) return;
  (await window.loadCardHelpers()).createCardElement({ type: "button" });
  await (await customElements.whenDefined("hui-button-card")).getConfigElement();
}

export class PanelEditor {
  #parts;
  #fields = {};
  #hass;
  #entityId;
  #text;

  constructor(container) {
    const parts = (this.#parts = fill(container, MARKUP));
    parts["panel-text"].addEventListener("submit", (event) => {
      event.preventDefault();
      this.#call("show_text", { text: parts["panel-words"].value });
    });
    for (const [name, { selector, ask }] of Object.entries(FIELDS)) {
      const field = element("ha-selector", { selector, label: text(name), required: false });
      field.addEventListener("value-changed", (event) => {
        event.stopPropagation();
        if (event.detail.value) this.#call(...ask(event.detail.value));
      });
      this.#fields[name] = field;
    }
    const sighting = new IntersectionObserver(async (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      sighting.disconnect();
      await loadSelector();
      parts["panel-fields"].append(...Object.values(this.#fields));
    });
    sighting.observe(container);
  }

  update(hass, entityId, showing, mayControl) {
    [this.#hass, this.#entityId] = [hass, entityId];
    const { "panel-words": words, "panel-show": show } = this.#parts;
    words.disabled = show.disabled = !mayControl;
    for (const field of Object.values(this.#fields)) {
      Object.assign(field, { hass, disabled: !mayControl });
    }
    this.#fields.panelEntity.value = showing?.source ?? undefined;
    // What is being typed stays, unless another text has come to show.
    if (showing?.text && showing.text !== this.#text && !showing.source) words.value = showing.text;
    this.#text = showing?.text;
  }

  // Home Assistant shows what went wrong.
  #call(action, data) {
    this.#hass.callService("sk68xx", action, { entity_id: this.#entityId, ...data }).catch(() => {});
  }
}
