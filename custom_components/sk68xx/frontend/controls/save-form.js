// A form that saves something under a name, or deletes it. It stays open after an error.

import { element, setText } from "../dom.js";
import { text } from "../text.js";

// Close to how the integration compares names. Only the buttons depend on it.
const keyOf = (name) => name.normalize("NFKC").replace(/[\s_-]/g, "").toLowerCase();

// `own` is the saved name that the form edits: it is the one to delete, whatever is typed.
export function saveForm({ label, own, name = own ?? "", names, fields = [], save, remove, close }) {
  const words = text(label);
  const input = element("input", { type: "text", value: name, required: true });
  Object.assign(input, { placeholder: words, ariaLabel: words, autocomplete: "off" });
  const button = (key, className) => element("button", { type: "button", className }, text(key));
  const [removal, cancel] = [button("delete", "flat danger"), button("cancel", "flat")];
  const submit = element("button", { type: "submit", className: "flat filled" });
  const actions = element("div", { className: "actions" }, removal, cancel, submit);
  const form = element("form", { ariaLabel: words }, input, ...fields, actions);

  let isConfirming;
  const existing = () => names.find((each) => each !== own && keyOf(each) === keyOf(input.value));
  const labelButtons = () => {
    isConfirming = false;
    removal.hidden = !(own ?? existing());
    setText(removal, text("delete"));
    setText(submit, text(existing() ? "replace" : "save"));
  };
  labelButtons();
  input.addEventListener("input", labelButtons);
  cancel.addEventListener("click", close);
  form.addEventListener("keydown", (event) => event.key === "Escape" && close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await save(existing() ?? input.value)) close();
  });
  removal.addEventListener("click", async () => {
    if (isConfirming && (await remove(own ?? existing()))) close();
    isConfirming = true;
    setText(removal, text("confirmDelete"));
  });
  return form;
}
