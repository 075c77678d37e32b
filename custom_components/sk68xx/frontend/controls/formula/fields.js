// An effect's formula and its own palette, as fields for the form that saves it.

import { element, fill } from "../../dom.js";
import { ExampleField } from "./example-field.js";
import { Helps } from "./helps.js";
import { InView } from "./in-view.js";
import { entityIdsIn, entityInsertion, entityReplacement, nameInsertion, takesEntity } from "./insertions.js";
import { Notices } from "./notices.js";
import { PaletteField } from "./palette-field.js";
import { Player } from "./player.js";
import { PreviewRequests } from "./preview-requests.js";
import { STYLE } from "./style.js";
import { TextField } from "./text-field.js";

// Something that moves is a better start than an empty field.
export const NEW_EFFECT = { formula: "hsv(x - t / 4, 1, 1)" };
const RETRY_MS = 2000;
const MARKUP = `
  <style>${STYLE}</style>
  <p id="formula-withheld" class="hint" data-text="formulaWithheld" hidden></p>
  <div id="formula-examples" class="column"></div>
  <div id="formula-bench" tabindex="-1">
    <div id="draft-preview"></div>
    <div id="formula-field"></div>
    <p id="formula-mistake" class="error"></p>
  </div>
  <div id="formula-notices"></div>
  <div id="formula-helps" class="column"></div>
  <div id="formula-palette" class="column"></div>`;

export class FormulaFields {
  place = element("div", { className: "column" });
  #parts = fill(this.place, MARKUP);
  #light;
  #draft;
  #onEdit;
  #text;
  #player;
  #notices;
  #examples;
  #helps;
  #inView;
  #requests;
  #palette;
  #isClosed = false;

  constructor(light, draft, onEdit) {
    const parts = this.#parts;
    this.#light = light;
    this.#draft = draft;
    this.#onEdit = onEdit;
    this.#text = new TextField(parts["formula-field"], () => this.#takeTyping());
    this.#player = new Player(parts["draft-preview"]);
    this.#inView = new InView(parts["formula-bench"], this.#text);
    this.#requests = new PreviewRequests(light, (outcome) => this.#showOutcome(outcome));
    this.#notices = new Notices(parts["formula-notices"], parts["formula-mistake"], (id) => this.#helps.askForEntity(id));
    this.#examples = new ExampleField(parts["formula-examples"], draft, () => this.#takeSwap());
    this.#helps = new Helps(parts["formula-helps"], light, draft, {
      onName: (name) => this.#insertName(name),
      onEntity: (state, replacedId) => this.#insertEntity(state, replacedId),
    });
    this.#palette = new PaletteField(parts["formula-palette"], light, draft.content, () => this.#edited());
    this.#text.value = draft.content.formula;
    this.#requests.edit(draft.content);
    this.#loadLanguage();
  }

  focus() {
    // For the text itself, a phone would cover half the form with its keyboard.
    if (matchMedia("(pointer: coarse)").matches) this.#parts["formula-bench"].focus({ preventScroll: true });
    else this.#text.select(this.#text.selection);
    // As much of the form as fits, from its heading down.
    const form = this.place.closest("form");
    for (const part of [form, form.firstElementChild]) part.scrollIntoView({ block: "nearest" });
  }

  update(opened) {
    const draft = this.#draft;
    this.#parts["formula-withheld"].hidden = !opened || Boolean(JSON.parse(draft.firstContent).formula);
    this.#examples.update();
    this.#palette.update();
    this.#requests.follow(this.#surroundings());
  }

  close() {
    for (const part of [this.#requests, this.#player, this.#inView]) part.close();
    this.#notices.keepQuiet();
    this.#isClosed = true;
  }

  async #loadLanguage() {
    if (this.#isClosed) return;
    const language = await this.#light.formulas().catch(() => undefined);
    if (language) {
      this.#examples.offer(language.examples);
      this.#helps.offer(language);
    } else {
      setTimeout(() => this.#loadLanguage(), RETRY_MS);
    }
  }

  // All that the preview reads besides the draft.
  #surroundings() {
    const light = this.#light;
    const { rgb_color: color, color_temp_kelvin: kelvin } = light.state("light").attributes;
    const settings = ["speed", "intensity", "palette", "direction"].map((key) => light.state(key)?.state);
    const named = entityIdsIn(this.#draft.content.formula).map((id) => light.hass.states[id]?.last_updated);
    return JSON.stringify([color, kelvin, settings, named, light.revision]);
  }

  #showOutcome(outcome) {
    if (outcome.clip) this.#player.show(outcome.clip, this.#draft.content.formula);
    this.#player.isStale = !outcome.clip;
    this.#text.mark(outcome.mistake);
    this.#notices.show(outcome);
  }

  #edited() {
    this.#notices.keepQuiet();
    this.#requests.edit(this.#draft.content);
    this.#onEdit();
  }

  #takeTyping() {
    this.#draft.content.formula = this.#text.value;
    this.#edited();
    this.#inView.reveal();
  }

  #takeSwap() {
    this.#text.value = this.#draft.content.formula;
    this.#edited();
    // The button that brought a text back may have gone, and the focus with it.
    if (!this.#parts["formula-examples"].querySelector(":focus:not([hidden])")) this.focus();
  }

  #write({ words, range, selection }) {
    this.#text.write(words, range);
    if (selection) this.#text.select(selection);
  }

  #insertName(name) {
    this.#write(nameInsertion(this.#text.value, this.#text.selection, name));
    if (takesEntity(name.name)) this.#helps.open("entities");
  }

  #insertEntity(state, replacedId) {
    const { value, selection } = this.#text;
    this.#write(replacedId ? entityReplacement(value, replacedId, state.entity_id) : entityInsertion(value, selection, state));
    this.#helps.open(undefined);
  }
}
