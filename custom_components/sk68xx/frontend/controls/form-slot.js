// Shows the form of a draft for as long as there is one, in place of some other controls.

import { SaveForm } from "./save-form.js";

export class FormSlot {
  #kind;
  #light;
  #drafts;
  #options;
  #draft;
  #form;

  // The form goes into `place` and hides `covers`. Afterwards `opener` has the focus.
  // `onSaved(item, { isNew })` is optional.
  constructor(kind, light, drafts, options) {
    this.#kind = kind;
    this.#light = light;
    this.#drafts = drafts;
    this.#options = options;
    options.place.hidden = true;
  }

  update() {
    const draft = this.#drafts.get(this.#kind.name, this.#light.entityId);
    if (draft === this.#draft) this.#form?.update();
    else this.#show(draft);
  }

  close() {
    this.#form?.close();
  }

  #show(draft) {
    const { place, covers, opener, onSaved } = this.#options;
    const hadFocus = place.matches(":focus-within");
    this.close();
    this.#draft = draft;
    this.#form = undefined;
    place.hidden = !draft;
    covers.hidden = Boolean(draft);
    if (!draft) {
      place.replaceChildren();
      if (hadFocus) opener.focus();
      return;
    }
    this.#form = new SaveForm(this.#kind, this.#light, this.#drafts, draft, onSaved);
    place.replaceChildren(this.#form.place);
    this.#form.update();
    // Only a form that has just been asked for takes the focus, and not one that comes back.
    if (!draft.wasShown) this.#form.focus();
    draft.wasShown = true;
  }
}
