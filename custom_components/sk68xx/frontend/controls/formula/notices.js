// What is to be said of a draft: its mistake, the entities that it lacks, and that it lacks sound.

import { element, fill, setText } from "../../dom.js";
import { text } from "../../text.js";

// Half a word is nearly always a mistake, so a screen reader hears only of one that stays.
const PAUSE_MS = 2000;
const MARKUP = `
  <p id="formula-spoken" class="unseen" role="status"></p>
  <div id="formula-missing" class="column" hidden></div>
  <p id="formula-silent" class="hint" data-text="formulaNeedsSound" hidden></p>`;

export class Notices {
  #mistake;
  #parts;
  #onReplace;
  #missing;
  #timer;

  // The mistake has a place of its own, right under the text.
  constructor(place, mistake, onReplace) {
    this.#parts = fill(place, MARKUP);
    this.#mistake = mistake;
    this.#onReplace = onReplace;
  }

  show({ clip, problem = "" }) {
    setText(this.#mistake, problem);
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      setText(this.#parts["formula-spoken"], this.#mistake.textContent);
    }, PAUSE_MS);
    // These stay over a mistake, or the form would jump with every other key.
    if (problem) return;
    this.#parts["formula-silent"].hidden = !clip?.needs_sound;
    this.#showMissing(clip?.missing ?? []);
  }

  // Until the next `show`.
  keepQuiet() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #showMissing(ids) {
    if (ids.join() === this.#missing) return;
    this.#missing = ids.join();
    const place = this.#parts["formula-missing"];
    place.hidden = !ids.length;
    place.replaceChildren(...ids.map((id) => this.#rowFor(id)));
  }

  #rowFor(entity) {
    const title = text("replaceEntity", { entity });
    const button = element("button", { type: "button", className: "flat", title }, text("chooseEntity"));
    button.addEventListener("click", () => this.#onReplace(entity));
    const words = element("p", { className: "hint" }, text("missingEntity", { entity }));
    return element("div", { className: "remedy" }, words, button);
  }
}
