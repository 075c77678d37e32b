// The examples to start from, and the way back to what one of them has replaced.

import { element, fill } from "../../dom.js";
import { text, textOr } from "../../text.js";
import { bringBack, hasSetAside, takeExample } from "./set-aside.js";

const MARKUP = `
  <div class="select-field">
    <select id="example" data-label="examples"></select><ha-icon icon="mdi:menu-down"></ha-icon>
  </div>
  <button id="bring-back" type="button" class="flat">
    <ha-icon icon="mdi:undo"></ha-icon><span data-text="bringBack"></span>
  </button>`;

export class ExampleField {
  #draft;
  #select;
  #back;
  #examples = [];

  // `onSwap()` is called once the draft has another content.
  constructor(place, draft, onSwap) {
    this.#draft = draft;
    ({ example: this.#select, "bring-back": this.#back } = fill(place, MARKUP));
    this.#select.append(element("option", { value: "", disabled: true }, text("examples")));
    this.#select.addEventListener("change", () => {
      takeExample(draft, this.#examples.find(({ id }) => id === this.#select.value));
      onSwap();
    });
    this.#back.addEventListener("click", () => {
      bringBack(draft);
      onSwap();
    });
  }

  offer(examples) {
    this.#examples = examples.map((each) => ({ ...each, name: textOr(`example_${each.id}`, each.name) }));
    this.#select.append(...this.#examples.map(({ id, name }) => element("option", { value: id }, name)));
    this.update();
  }

  // An example that has been changed is no longer named, and so can be chosen again.
  update() {
    const id = this.#examples.find(({ formula }) => formula === this.#draft.content.formula)?.id ?? "";
    if (this.#select.selectedOptions[0]?.value !== id) this.#select.value = id;
    this.#back.hidden = !hasSetAside(this.#draft);
  }
}
