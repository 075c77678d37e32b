// What has been typed and not yet saved, as plain data. The card holds it, because the controls
// are drawn anew for a segment, a language or a fold. Forms write into their draft as one types.
//
// A draft has a `kind`, and the `entityId` of its light unless all lights share that kind.
// There is at most one of a kind for each light.

import { keepOverReload, keptOverReload } from "./reload-storage.js";

// Home Assistant replaces every card when the connection comes back. So drafts are also listed
// here while there are any, under their card's options, and the next such card takes them over.
const unsaved = new Map();

export class Drafts extends EventTarget {
  // The tab that was chosen last, so that a draft comes back into view.
  tab;
  #all = new Set();
  #key;

  static of(options) {
    const key = JSON.stringify(options);
    return unsaved.get(key) ?? new Drafts(key);
  }

  // A phone reloads a page that was in the background, and a formula is too much work to lose so.
  static {
    for (const { key, tab, all } of keptOverReload()) {
      const drafts = Object.assign(new Drafts(key), { tab });
      // No answer will come to what the page before has asked.
      for (const draft of all) drafts.add({ ...draft, isBusy: false, refusal: undefined });
    }
    keepOverReload(() => [...unsaved].map(([key, drafts]) => ({ key, tab: drafts.tab, all: [...drafts.#all] })));
  }

  constructor(key) {
    super();
    this.#key = key;
  }

  get isEmpty() {
    return !this.#all.size;
  }

  get(kind, entityId) {
    return [...this.#all].find((each) => each.kind === kind && [undefined, entityId].includes(each.entityId));
  }

  // The lights that have a draft of their own.
  get entityIds() {
    return [...new Set([...this.#all].map((each) => each.entityId))].filter(Boolean);
  }

  add(draft) {
    this.#all.delete(this.get(draft.kind, draft.entityId));
    this.#all.add(draft);
    unsaved.set(this.#key, this);
    this.announce();
  }

  drop(draft) {
    if (!this.#all.delete(draft)) return;
    if (this.isEmpty && unsaved.get(this.#key) === this) unsaved.delete(this.#key);
    this.announce();
  }

  // An answer may come after the form that asked has been replaced, so all are told.
  announce() {
    this.dispatchEvent(new Event("change"));
  }
}
