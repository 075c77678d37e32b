// A playlist's entries in their order, its fade, and whether it is shuffled and repeats.

import { element, fill } from "../dom.js";
import { text } from "../text.js";

// The limits and defaults of sk68xx.save_playlist.
const MOST_ENTRIES = 100;
const SECONDS = { type: "number", min: 1, max: 86400, step: "any", required: true };
const FADE_SECONDS = { type: "number", min: 0, max: 86400, step: "any" };
export const NEW_PLAYLIST = { entries: [], transition: 1, shuffle: false, repeat: true };
const NEW_SECONDS = 30;
const MARKUP = `
  <style>
    #entries { margin: 0; padding: 0; }
    #entries li { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: end; gap: 4px; }
    #entries li { padding-bottom: 8px; border-bottom: 1px solid var(--divider-color); }
    .entry-name { position: relative; flex: 1 1 100%; min-width: 0; border-radius: 10px; background: var(--tint); }
    .entry-name span { flex: 1; padding: 12px; overflow-wrap: anywhere; }
    .entry-name ha-icon { margin-inline-end: 8px; }
    .entry-name:has(:focus-visible) { outline: 2px solid var(--primary-color); outline-offset: 2px; }
    .entry-name select { position: absolute; inset: 0; height: 100%; opacity: 0; }
    #entries li > div, #playlist-fade { display: flex; align-items: center; gap: 4px; min-height: 44px; }
    #entries li > div:last-child { gap: 0; margin-inline-start: auto; }
    #entries label span { display: block; margin-bottom: 2px; white-space: nowrap; }
    #entries button { display: grid; place-items: center; width: 44px; height: 44px; }
    #playlist-fade span:first-child { flex: 1; }
    #entries input, #playlist-fade input {
      box-sizing: border-box; width: 76px; height: 44px; padding: 0 8px; border: 0;
      border-radius: 10px; font: inherit; color: inherit; background: var(--tint);
    }
  </style>
  <ol id="entries" class="column"></ol>
  <button id="add-entry" type="button" class="flat" data-text="addEntry"></button>
  <label id="playlist-fade">
    <span data-text="playlistFade"></span>
    <input id="fade" type="number" min="0" max="86400" step="any" required><span aria-hidden="true">s</span>
  </label>
  <label class="check"><input id="shuffle" type="checkbox"><span data-text="shuffle"></span></label>
  <label class="check"><input id="repeat" type="checkbox"><span data-text="repeat"></span></label>`;

const labelOf = (name) => (name === "off" ? text("noEffect") : name);
// An emptied field is kept in the draft as NaN.
const typed = (number) => (Number.isFinite(number) ? number : "");
const captioned = (caption, input) => element("label", {}, element("span", { className: "hint" }, caption), input);

export class PlaylistFields {
  place = element("div", { className: "column" });
  #parts = fill(this.place, MARKUP);
  #light;
  #names;
  #entries;

  constructor(light, { content }) {
    const { fade, shuffle, repeat, "add-entry": add } = this.#parts;
    this.#light = light;
    this.#entries = content.entries;
    fade.value = typed(content.transition);
    fade.addEventListener("input", () => {
      content.transition = fade.valueAsNumber;
      this.#showDefaultFade();
    });
    for (const box of [shuffle, repeat]) {
      box.checked = content[box.id];
      box.addEventListener("change", () => (content[box.id] = box.checked));
    }
    add.addEventListener("click", () => this.#add());
  }

  // A preset that is saved while the form is open can be chosen at once.
  update() {
    const playable = this.#light.offer.effects.filter((each) => each.is_playable);
    const namesOf = (kind) => playable.filter((each) => each.kind === kind).map((each) => each.name);
    const names = [...namesOf("preset"), ...namesOf("formula"), ...namesOf("effect")];
    if (names.join("\n") === this.#names?.join("\n")) return;
    this.#names = names;
    if (this.#entries.length) this.#draw();
    else this.#add();
  }

  // An entry whose own fade is left empty takes the playlist's.
  #showDefaultFade() {
    const { entries: list, fade } = this.#parts;
    for (const each of list.querySelectorAll('[name="entryFade"]')) each.placeholder = fade.value;
  }

  #add() {
    const isUsed = (name) => name === "off" || this.#entries.some(({ effect }) => effect === name);
    const effect = this.#names.find((name) => !isUsed(name)) ?? this.#names[0];
    const count = this.#entries.push({ effect, duration: this.#entries.at(-1)?.duration || NEW_SECONDS });
    this.#draw(count - 1);
  }

  // The focus goes to a row's button of this name, or else to its first field.
  #draw(focusAt, name) {
    const { entries: list, "add-entry": add } = this.#parts;
    list.replaceChildren(...this.#entries.map((entry, index) => this.#row(entry, index)));
    this.#showDefaultFade();
    add.disabled = this.#entries.length >= MOST_ENTRIES;
    const row = list.children[focusAt];
    (row?.querySelector(`[name="${name}"]:enabled`) ?? row?.querySelector("select"))?.focus();
  }

  #row(entry, index) {
    const entries = this.#entries;
    const last = entries.length - 1;
    // An action may have spelled the name another way, or its preset may be gone.
    const names = new Set([...this.#names, entry.effect]);
    const options = [...names].map((value) => element("option", { value }, labelOf(value)));
    const select = element("select", { ariaLabel: text("entryNumber", { number: index + 1 }) }, ...options);
    select.value = entry.effect;
    // A select cuts a long name short, so it lies unseen over one that wraps.
    const chosen = element("span", { ariaHidden: true });
    const arrow = element("ha-icon", { icon: "mdi:menu-down" });
    const choice = element("div", { className: "entry-name" }, chosen, arrow, select);
    const seconds = element("input", { ...SECONDS, name: "entrySeconds", value: typed(entry.duration) });
    const fade = element("input", { ...FADE_SECONDS, name: "entryFade", value: typed(entry.transition) });
    const button = (name, icon, disabled, to) => {
      const made = element("button", { type: "button", name, disabled }, element("ha-icon", { icon }));
      made.addEventListener("click", () => {
        entries.splice(index, 1);
        if (to !== undefined) entries.splice(to, 0, entry);
        this.#draw(to ?? Math.min(index, last - 1), name);
      });
      return made;
    };
    const buttons = [
      button("entryUp", "mdi:arrow-up", index === 0, index - 1),
      button("entryDown", "mdi:arrow-down", index === last, index + 1),
      button("removeEntry", "mdi:close", last === 0),
    ];
    const relabel = () => {
      chosen.textContent = labelOf(entry.effect);
      for (const each of [seconds, fade, ...buttons]) {
        each.title = each.ariaLabel = text(each.name, { name: labelOf(entry.effect) });
      }
    };
    relabel();
    select.addEventListener("change", () => {
      entry.effect = select.value;
      relabel();
    });
    seconds.addEventListener("input", () => (entry.duration = seconds.valueAsNumber));
    fade.addEventListener("input", () => {
      if (fade.value) entry.transition = fade.valueAsNumber;
      else delete entry.transition;
    });
    const times = [captioned(text("durationCaption"), seconds), captioned(text("fadeCaption"), fade)];
    return element("li", {}, choice, element("div", {}, ...times), element("div", {}, ...buttons));
  }
}
