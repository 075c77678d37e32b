// The formula's text. A textarea can neither mark a word nor number its lines, so an unseen copy
// of the text lies under it and does both. That copy also makes it grow.

import { element, fill } from "../../dom.js";

// Between the cursor and the field's edge, in pixels.
const CLEARANCE = 4;
const MARKUP = `
  <div id="formula-sheet">
    <div id="formula-lines" aria-hidden="true"></div>
    <textarea id="formula-text" rows="3" required autocomplete="off" autocorrect="off" autocapitalize="off"
      spellcheck="false" writingsuggestions="false" translate="no" data-label="formula"
      aria-describedby="formula-mistake"></textarea>
  </div>`;

// The integration counts in code points, from 1.
function marked(line, { column, length }) {
  const characters = [...line];
  const part = (start, end) => characters.slice(start, end).join("");
  const [start, end] = [column - 1, column - 1 + length];
  return [part(0, start), element("mark", {}, part(start, end)), part(end)];
}

// The box of a place in a line, which may be wrapped and split by a mark.
function rowAt(line, offset) {
  const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  let rest = offset;
  while (texts.nextNode() && rest > texts.currentNode.length) rest -= texts.currentNode.length;
  const range = new Range();
  range.setStart(texts.currentNode, rest);
  range.collapse(true);
  // An empty line has no box for its text.
  return [...range.getClientRects()].at(-1) ?? line.getBoundingClientRect();
}

export class TextField {
  #area;
  #lines;
  #onInput;

  constructor(place, onInput) {
    ({ "formula-text": this.#area, "formula-lines": this.#lines } = fill(place, MARKUP));
    this.place = place;
    this.#onInput = onInput;
    this.#area.addEventListener("input", () => this.#takeInput());
  }

  get value() {
    return this.#area.value;
  }

  // Unlike `write`, this opens no keyboard, and cannot be undone.
  set value(formula) {
    this.#area.value = formula;
    this.mark(undefined);
  }

  get selection() {
    return { start: this.#area.selectionStart, end: this.#area.selectionEnd };
  }

  get hasFocus() {
    return this.#area.matches(":focus");
  }

  // Takes a mistake's `line`, `column` and `length`, or nothing.
  mark(mistake) {
    const lines = this.value.split("\n");
    const partsOf = (line, index) => (index + 1 === mistake?.line ? marked(line, mistake) : [line]);
    this.#lines.replaceChildren(...lines.map((line, index) => element("div", {}, ...partsOf(line, index))));
    this.#area.ariaInvalid = Boolean(mistake);
  }

  // The browser does this for a key, but not when the field shrinks afterwards.
  scrollToCursor() {
    const { selectionStart, selectionEnd, selectionDirection } = this.#area;
    const before = this.value.slice(0, selectionDirection === "backward" ? selectionStart : selectionEnd).split("\n");
    const row = rowAt(this.#lines.children[before.length - 1], before.at(-1).length);
    const { top, bottom } = this.place.getBoundingClientRect();
    this.place.scrollTop += Math.max(row.bottom + CLEARANCE - bottom, 0) + Math.min(row.top - CLEARANCE - top, 0);
  }

  select({ start, end }) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, end);
  }

  // Writes over a range, as if it were typed.
  write(words, range) {
    this.select(range);
    // It is deprecated, but no other way joins the browser's own undo.
    if (document.execCommand("insertText", false, words)) return;
    this.#area.setRangeText(words, range.start, range.end, "end");
    this.#takeInput();
  }

  #takeInput() {
    this.mark(undefined);
    this.#onInput();
  }
}
