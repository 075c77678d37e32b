// The form that saves, renames or deletes a preset, a playlist, a palette or an effect. All that it
// knows is in its draft, so another can take over at any time. It stays open after an error, and shows it.

import { element, setText } from "../dom.js";
import { showRefusal } from "../errors.js";
import { text } from "../text.js";
import { Question } from "./question.js";

// Close to how the integration compares names.
const keyOf = (name) => name.normalize("NFKC").replace(/[\s_\p{Cf}-]/gu, "").toUpperCase();
const button = (key, className) => element("button", { type: "button", className }, text(key));

export class SaveForm {
  place = element("form");
  #kind;
  #light;
  #drafts;
  #draft;
  #onSaved;
  #fields;
  #title = element("h3");
  #name = element("input", { type: "text", required: true, autocomplete: "off" });
  #note = element("p", { className: "hint", role: "status", hidden: true });
  #error = element("p", { className: "error", role: "alert", hidden: true });
  #removal = button("delete", "flat danger");
  #cancel = button("cancel", "flat");
  #submit = element("button", { type: "submit", className: "flat filled" });
  #question = new Question();

  constructor(kind, light, drafts, draft, onSaved) {
    this.#kind = kind;
    this.#light = light;
    this.#drafts = drafts;
    this.#draft = draft;
    this.#onSaved = onSaved;
    this.#fields = new kind.Fields(light, draft, () => this.#edited());
    const label = text(kind.nameLabel);
    Object.assign(this.#name, { placeholder: label, ariaLabel: label });
    // On a narrow card these two go to the next line together.
    const answers = element("div", { className: "actions" }, this.#cancel, this.#submit);
    const actions = element("div", { className: "actions" }, this.#removal, answers);
    this.place.append(this.#title, this.#name, this.#note, this.#fields.place);
    this.place.append(actions, this.#question.place, this.#error);

    this.#name.addEventListener("input", () => {
      draft.name = this.#name.value;
      this.#edited();
    });
    this.#removal.addEventListener("click", () => this.#askToDelete());
    this.#cancel.addEventListener("click", () => this.#leave(this.#cancel));
    this.place.addEventListener("keydown", ({ key, target, isComposing }) => {
      if (key === "Escape" && !isComposing) this.#leave(target);
    });
    this.place.addEventListener("submit", (event) => {
      event.preventDefault();
      if (kind.isHardToRedo && this.#replaced) this.#askToReplace();
      else this.#attempt(() => this.#save());
    });
  }

  focus() {
    if (this.#fields.focus) return this.#fields.focus();
    this.#name.select();
    this.#name.focus();
  }

  update() {
    const { isBusy, refusal, name } = this.#draft;
    // The fields may suggest a name. Writing the same one again would move the cursor.
    if (this.#name.value !== name) this.#name.value = name;
    // A button that is really disabled would lose the keyboard's focus.
    this.place.ariaBusy = this.#submit.ariaDisabled = Boolean(isBusy);
    showRefusal(this.#error, refusal);
    // The opened item may be gone or renamed by now, through this very form.
    if (isBusy && this.#title.textContent) return;
    const opened = this.#opened;
    this.place.ariaLabel = opened ? text("editTitle", opened) : text(this.#kind.newTitle);
    setText(this.#title, this.place.ariaLabel);
    const isCopy = opened && !this.#changed;
    setText(this.#submit, text(this.#replaced ? "replace" : isCopy ? "saveAsNew" : "save"));
    this.#removal.hidden = !opened;
    this.#showNote();
    this.#question.update();
    this.#fields.update?.(opened);
  }

  close() {
    this.#fields.close?.();
  }

  // An error was about what the form held before.
  #edited() {
    this.#draft.refusal = undefined;
    this.update();
  }

  #showNote() {
    const [{ openedName }, opened] = [this.#draft, this.#opened];
    let note = "";
    if (openedName && !opened) note = text("goneMeanwhile", { name: openedName });
    else if (opened && !this.#changed) note = text("staysAsItIs", opened);
    setText(this.#note, note);
    this.#note.hidden = !note;
  }

  #find(name) {
    const items = this.#kind.itemsIn(this.#light.offer);
    return items.find((each) => each.name === name) ?? items.find((each) => keyOf(each.name) === keyOf(name));
  }

  // If someone else deletes it meanwhile, the draft can still be saved as a new one.
  get #opened() {
    const { openedName } = this.#draft;
    return openedName && this.#find(openedName);
  }

  // The opened item, if saving changes it. Where there is no rename, another name leaves it alone.
  get #changed() {
    const opened = this.#opened;
    return this.#kind.hasRename || this.#find(this.#draft.name) === opened ? opened : undefined;
  }

  // Another item, which saving would overwrite.
  get #replaced() {
    return this.#changed ? undefined : this.#find(this.#draft.name);
  }

  get #hasNewContent() {
    return JSON.stringify(this.#draft.content) !== this.#draft.firstContent;
  }

  #askToDelete() {
    const wordsFor = (item) => `${text("deleteQuestion", item)} ${this.#kind.warningFor(item)}`.trim();
    this.#question.ask({
      asker: this.#removal,
      words: () => this.#opened && wordsFor(this.#opened),
      answer: text("confirmDelete"),
      onConfirm: () => this.#attempt(() => this.#delete()),
    });
  }

  #askToReplace() {
    this.#question.ask({
      asker: this.#submit,
      words: () => this.#replaced && text("replaceQuestion", this.#replaced),
      answer: text("confirmReplace"),
      onConfirm: () => this.#attempt(() => this.#save()),
    });
  }

  #leave(asker) {
    const drop = () => this.#drafts.drop(this.#draft);
    if (!(this.#kind.isHardToRedo && this.#hasNewContent)) return drop();
    this.#question.ask({ asker, words: () => text("discardQuestion"), answer: text("confirmDiscard"), onConfirm: drop });
  }

  #perform(verb, data) {
    const target = this.#kind.isShared ? {} : { entity_id: this.#light.entityId };
    return this.#light.perform(`sk68xx.${verb}_${this.#kind.name}`, { ...target, ...data });
  }

  async #attempt(work) {
    const draft = this.#draft;
    if (draft.isBusy) return;
    Object.assign(draft, { isBusy: true, refusal: undefined });
    this.#drafts.announce();
    try {
      await work();
      this.#drafts.drop(draft);
    } catch (refusal) {
      Object.assign(draft, { isBusy: false, refusal });
      this.#drafts.announce();
    }
  }

  // The rename comes first, so that a name that is taken leaves everything as it was.
  async #save() {
    const [draft, changed] = [this.#draft, this.#changed];
    const { name, content } = draft;
    if (this.#kind.hasRename && changed && name !== changed.name) {
      await this.#perform("rename", { name: changed.name, new_name: name });
      draft.openedName = name;
    }
    const isSaved = changed && name === draft.openedName && !this.#hasNewContent;
    if (!isSaved) await this.#perform("save", { name, ...this.#kind.dataOf(content) });
    const saved = this.#find(name);
    if (saved) await this.#onSaved?.(saved, { isNew: !changed });
  }

  #delete() {
    return this.#perform("delete", { name: this.#opened.name });
  }
}
