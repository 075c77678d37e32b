// Asks before something is lost. A double tap or a held key cannot answer it: the answer is in
// another place than the button that asks, wakes up late, and does not get the focus.

import { element, setText } from "../dom.js";
import { text } from "../text.js";

// Longer than the time between the taps of a double tap.
const ASLEEP_MS = 700;

export class Question {
  place = element("div", { className: "question column", role: "alertdialog", hidden: true });
  #words = element("p");
  #keep = element("button", { type: "button", className: "flat" }, text("keep"));
  #confirm = element("button", { type: "button", className: "flat filled" });
  #asked;
  #waking;

  constructor() {
    this.place.append(this.#words, element("div", { className: "actions" }, this.#keep, this.#confirm));
    this.#keep.addEventListener("click", () => this.#withdraw());
    this.#confirm.addEventListener("click", () => {
      const { onConfirm } = this.#asked;
      this.#withdraw();
      onConfirm();
    });
    this.place.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      this.#withdraw();
    });
  }

  // `words()` gives the question, or nothing once it no longer arises. `answer` is the label of
  // the button that confirms. Afterwards `asker` has the focus.
  ask({ asker, words, answer, onConfirm }) {
    this.#asked = { asker, words, onConfirm };
    this.update();
    setText(this.#confirm, answer);
    this.#confirm.disabled = true;
    clearTimeout(this.#waking);
    this.#waking = setTimeout(() => (this.#confirm.disabled = false), ASLEEP_MS);
    this.#keep.focus({ preventScroll: true });
    this.place.scrollIntoView({ block: "nearest" });
  }

  update() {
    const words = this.#asked?.words();
    this.place.hidden = !words;
    if (words) setText(this.#words, (this.place.ariaLabel = words));
    else this.#asked = undefined;
  }

  #withdraw() {
    this.#asked.asker.focus();
    this.#asked = undefined;
    this.update();
  }
}
