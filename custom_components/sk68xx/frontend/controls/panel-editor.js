// What only a panel or a shape can show: a text, an entity's state, or a picture.

import { element, fill } from "../dom.js";
import { refusalOf, showRefusal } from "../errors.js";
import { text } from "../text.js";
import { NO_EFFECT } from "./effect-picker.js";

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
  <div id="panel-fields" class="column"></div>
  <button id="panel-upload" class="flat">
    <ha-icon icon="mdi:upload"></ha-icon><span data-text="uploadPicture"></span>
  </button>
  <input id="panel-file" type="file" accept="image/*" hidden>
  <p id="panel-status" class="hint" role="status" hidden></p>
  <p id="panel-error" class="error" role="alert" hidden></p>`;
// The largest picture that the integration takes. A larger one is not even sent.
const MOST_BYTES = 32 * 1024 * 1024;
// Its files are temporary, so they stay out of the user's pictures and out of backups.
const UPLOADS = "/api/file_upload";
// Each is named after its label, and gives an action and its data for a chosen value. One whose
// entity is followed names the key under which the light says so.
const FIELDS = {
  panelEntity: { selector: { entity: {} }, ask: (source) => ["show_text", { source }], follows: "source" },
  panelPictureEntity: {
    selector: { entity: { filter: { domain: ["image", "media_player"] } } },
    ask: (source) => ["show_image", { source }],
    follows: "picture_source",
  },
  panelPicture: {
    // The media browser lists a camera that streams under the type of its playlist.
    selector: { media: { accept: ["image/*", "application/vnd.apple.mpegurl"] } },
    ask: (media) => ["show_image", { media: media.media_content_id }],
  },
};

// A dashboard loads Home Assistant's fields only with the first editor that needs them.
async function loadSelector() {
  if (customElements.get("ha-selector")) return;
  (await window.loadCardHelpers()).createCardElement({ type: "button" });
  await (await customElements.whenDefined("hui-button-card")).getConfigElement();
}

// Asks Home Assistant, since the editor hears of no changes while another tab is open.
async function presentLook(hass, entityId) {
  const { state, attributes } = await hass.callApi("GET", `states/${entityId}`);
  return `${state} ${attributes.effect === "off" ? attributes.rgb_color : attributes.effect}`;
}

// Returns false if the light was given another look meanwhile: the later command wins.
async function showUpload(hass, entityId, file) {
  if (file.size > MOST_BYTES) throw new RangeError("The file is too large");
  const lookBefore = await presentLook(hass, entityId);
  const body = new FormData();
  // Home Assistant refuses some names, such as one with a tilde.
  body.append("file", file, "picture");
  const answer = await hass.fetchWithAuth(UPLOADS, { method: "POST", body });
  const { file_id } = await answer.json();
  const name = file.name.slice(0, 200);
  let isTaken = false;
  try {
    if ((await presentLook(hass, entityId)) !== lookBefore) return false;
    await hass.callWS({ type: "sk68xx/show_upload", entity_id: entityId, file_id, name });
    isTaken = true;
    return true;
  } finally {
    // It is still there if the command was not sent, or refused before the file was read.
    const removal = { method: "DELETE", body: JSON.stringify({ file_id }) };
    if (!isTaken) hass.fetchWithAuth(UPLOADS, removal).catch(() => {});
  }
}

export class PanelEditor {
  followsAllStates = true;
  #light;
  #drafts;
  #parts;
  #fields = {};
  // The field whose choice is on its way, and which keeps it until then.
  #asking;
  #isUploading = false;

  constructor(container, light, drafts) {
    this.#light = light;
    this.#drafts = drafts;
    const parts = (this.#parts = fill(container, MARKUP));
    parts["panel-words"].addEventListener("input", ({ target }) => {
      drafts.add({ kind: "text", entityId: light.entityId, words: target.value });
    });
    // An emptied field is no draft, so once it is left it follows the panel again.
    parts["panel-words"].addEventListener("blur", ({ target }) => target.value || drafts.drop(this.#draft));
    parts["panel-text"].addEventListener("submit", async (event) => {
      event.preventDefault();
      const draft = this.#draft;
      if (await this.#show("show_text", { text: parts["panel-words"].value })) drafts.drop(draft);
    });
    // The media selector can upload too, but then picks through a link too small for a finger.
    parts["panel-upload"].addEventListener("click", () => {
      if (!this.#isUploading) parts["panel-file"].click();
    });
    parts["panel-file"].addEventListener("change", () => this.#upload());
    for (const [name, { selector }] of Object.entries(FIELDS)) {
      const field = element("ha-selector", { selector, label: text(name), required: false });
      field.addEventListener("value-changed", (event) => {
        event.stopPropagation();
        this.#choose(name, event.detail.value);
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

  get #draft() {
    return this.#drafts.get("text", this.#light.entityId);
  }

  get #showing() {
    return this.#light.state("light")?.state === "on" ? this.#light.showing : {};
  }

  update() {
    const { "panel-words": words, "panel-show": show, "panel-upload": upload } = this.#parts;
    const disabled = !this.#light.mayControl("light");
    words.disabled = show.disabled = upload.disabled = disabled;
    for (const [name, field] of Object.entries(this.#fields)) {
      Object.assign(field, { hass: this.#light.hass, disabled });
      if (field !== this.#asking) field.value = this.#showing[FIELDS[name].follows] ?? undefined;
    }
    // Writing the same words again would move the cursor.
    const wanted = this.#draft?.words ?? this.#showing.text ?? "";
    if (words.value !== wanted) words.value = wanted;
  }

  // A field's X gives no value, and ends the following.
  async #choose(name, value) {
    const { ask, follows } = FIELDS[name];
    const field = (this.#asking = this.#fields[name]);
    field.value = value;
    if (value) await this.#show(...ask(value));
    else if (this.#showing[follows]) await this.#show("set_effect", { effect: NO_EFFECT });
    if (this.#asking === field) this.#asking = undefined;
    this.update();
  }

  // Returns whether it worked.
  async #show(action, data) {
    const [light, error] = [this.#light, this.#parts["panel-error"]];
    showRefusal(error, undefined);
    try {
      await light.perform(`sk68xx.${action}`, { entity_id: light.entityId, ...data });
      return true;
    } catch (refusal) {
      showRefusal(error, refusal);
      return false;
    }
  }

  async #upload() {
    const { "panel-file": input, "panel-error": error } = this.#parts;
    const { hass, entityId } = this.#light;
    const [file] = input.files;
    if (!file) return;
    input.value = "";
    showRefusal(error, undefined);
    this.#showProgress(true, text("uploading"));
    try {
      const isShown = await showUpload(hass, entityId, file);
      this.#showProgress(false, isShown ? "" : text("uploadOvertaken"));
    } catch (cause) {
      this.#showProgress(false, "");
      showRefusal(error, await refusalOf(hass, cause, text("uploadFailed")));
    }
  }

  #showProgress(isUploading, message) {
    const { "panel-upload": upload, "panel-status": status } = this.#parts;
    // A button that is really disabled would lose the keyboard's focus.
    upload.ariaDisabled = this.#isUploading = isUploading;
    status.textContent = message;
    status.hidden = !message;
  }
}
