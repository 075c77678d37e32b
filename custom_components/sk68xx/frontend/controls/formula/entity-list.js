// Finds an entity by its name or id, and shows the state that a formula would read.

import { fill, setText } from "../../dom.js";
import { text } from "../../text.js";
import { ChoiceList } from "./choice-list.js";

const MOST_SHOWN = 30;
const MARKUP = `
  <p id="entity-replaced" class="hint" hidden></p>
  <input id="entity-search" type="search" placeholder data-label="searchEntities"
    autocomplete="off" autocorrect="off" autocapitalize="off" spellcheck="false">
  <div id="entity-choices" class="choices"></div>
  <p id="entity-nothing" class="hint" role="status" data-text="nothingFound" hidden></p>`;

const plain = (words) => words.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const nameOf = (state) => String(state.attributes.friendly_name ?? state.entity_id);
const domainOf = (entityId) => entityId.split(".")[0];

export class EntityList {
  #light;
  #parts;
  #list;
  #onChoose;
  #replacedId;

  // `onChoose` gets the entity's state, and the id that it is to replace, if any.
  constructor(place, light, onChoose) {
    this.#light = light;
    this.#onChoose = onChoose;
    this.#parts = fill(place, MARKUP);
    this.#list = new ChoiceList(this.#parts["entity-choices"]);
    const search = this.#parts["entity-search"];
    search.addEventListener("input", () => this.#find());
    search.addEventListener("keydown", (event) => {
      // Enter would save the form, and Escape would leave it.
      if (event.key === "Escape" && search.value) event.stopPropagation();
      if (event.key !== "Enter") return;
      event.preventDefault();
      this.#parts["entity-choices"].firstChild?.click();
    });
  }

  open(replacedId) {
    const { "entity-replaced": replaced, "entity-search": search } = this.#parts;
    this.#replacedId = replacedId;
    replaced.hidden = !replacedId;
    setText(replaced, text("replaceEntity", { entity: replacedId }));
    search.value = "";
    this.#find();
  }

  focus() {
    this.#parts["entity-search"].focus();
  }

  #find() {
    const { hass } = this.#light;
    const words = plain(this.#parts["entity-search"].value).split(/\s+/);
    const found = Object.values(hass.states).filter((state) => {
      const names = plain(`${nameOf(state)} ${state.entity_id}`);
      return words.every((word) => names.includes(word));
    });
    // The likeliest come first: those like the one to replace, and those that are a number.
    const domain = domainOf(this.#replacedId ?? "sensor");
    const score = ({ entity_id: id, state }) => 2 * (domainOf(id) === domain) + Number.isFinite(Number(state));
    found.sort((a, b) => score(b) - score(a) || a.entity_id.localeCompare(b.entity_id));
    const choiceOf = (state) => ({
      name: nameOf(state),
      detail: `${state.entity_id} · ${hass.formatEntityState(state)}`,
      onChoose: () => this.#onChoose(state, this.#replacedId),
    });
    this.#list.show(found.slice(0, MOST_SHOWN).map(choiceOf));
    this.#parts["entity-nothing"].hidden = found.length > 0;
  }
}
