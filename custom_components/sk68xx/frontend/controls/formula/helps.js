// The reference and the entities, of which at most one is open.

import { fill } from "../../dom.js";
import { textOr } from "../../text.js";
import { ChoiceList } from "./choice-list.js";
import { EntityList } from "./entity-list.js";

const NAMES = ["reference", "entities"];
const toggle = (name) =>
  `<button id="open-${name}" type="button" class="flat" aria-controls="help-${name}" data-text="${name}"></button>`;
const MARKUP = `
  <div id="help-toggles" class="actions">${NAMES.map(toggle).join("")}</div>
  <div id="help-reference" class="column" role="group" aria-labelledby="open-reference">
    <p class="hint" data-text="languageHint"></p>
    <div id="reference-choices" class="choices"></div>
  </div>
  <div id="help-entities" class="column" role="group" aria-labelledby="open-entities"></div>`;

export class Helps {
  #place;
  #draft;
  #parts;
  #entities;
  #onName;

  constructor(place, light, draft, { onName, onEntity }) {
    this.#place = place;
    this.#draft = draft;
    this.#onName = onName;
    this.#parts = fill(place, MARKUP);
    this.#entities = new EntityList(this.#parts["help-entities"], light, onEntity);
    for (const name of NAMES) {
      this.#parts[`open-${name}`].addEventListener("click", () => {
        this.open(draft.help === name ? undefined : name);
        place.scrollIntoView({ block: "nearest" });
      });
    }
    this.open(draft.help);
  }

  offer({ inputs, functions }) {
    const choiceOf = ({ name, parameters }) => ({
      name: parameters ? `${name}(${parameters.join(", ")})` : name,
      detail: textOr(`meaning_${name}`, ""),
      onChoose: () => this.#onName({ name, parameters }),
    });
    const names = [...inputs.map((name) => ({ name })), ...functions];
    new ChoiceList(this.#parts["reference-choices"]).show(names.map(choiceOf));
  }

  // Without a name, it closes both.
  open(wanted, replacedId) {
    this.#draft.help = wanted;
    for (const name of NAMES) {
      this.#parts[`open-${name}`].ariaExpanded = name === wanted;
      this.#parts[`help-${name}`].hidden = name !== wanted;
    }
    if (wanted === "entities") this.#entities.open(replacedId);
  }

  askForEntity(replacedId) {
    this.open("entities", replacedId);
    this.#place.scrollIntoView({ block: "nearest" });
    this.#entities.focus();
  }
}
