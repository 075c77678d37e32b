// Buttons that share one stop of the Tab key. Arrows move among them and choose nothing,
// so nobody runs through a strobe on the way.

import { element } from "../dom.js";

export function tile(name, label, picture, onChoose) {
  const caption = element("span", { className: "caption" }, label);
  const button = element("button", { className: "tile", title: label, tabIndex: -1 });
  button.dataset.name = name;
  button.append(picture, caption);
  button.addEventListener("click", onChoose);
  return button;
}

function nearestInNextRow(buttons, from, direction) {
  const here = from.getBoundingClientRect();
  const distances = buttons
    .map((button) => [button, button.getBoundingClientRect()])
    .filter(([, box]) => (box.top - here.top) * direction > 1)
    .map(([button, box]) => [button, Math.abs(box.top - here.top), Math.abs(box.left - here.left)]);
  return distances.sort((a, b) => a[1] - b[1] || a[2] - b[2])[0]?.[0];
}

export class TileGroup {
  #place;

  constructor(place) {
    this.#place = place;
    place.addEventListener("keydown", (event) => this.#press(event));
    place.addEventListener("focusin", ({ target }) => target !== place && this.#rest(target));
  }

  get #all() {
    return [...this.#place.querySelectorAll("button")];
  }

  get #shown() {
    return this.#all.filter((button) => !button.hidden);
  }

  get #focused() {
    return this.#place.querySelector(":focus");
  }

  // The focus stays on the tile of the same name.
  replace(children) {
    const name = this.#focused?.dataset.name;
    this.#place.replaceChildren(...children);
    if (name) this.#all.find((button) => button.dataset.name === name)?.focus();
  }

  mark(name, isEnabled) {
    for (const button of this.#all) {
      button.ariaPressed = button.dataset.name === name;
      button.ariaDisabled = !isEnabled;
    }
    const shown = this.#shown;
    this.#rest(this.#focused ?? shown.find((each) => each.dataset.name === name) ?? shown[0]);
  }

  #rest(stop) {
    for (const button of this.#all) button.tabIndex = button === stop ? 0 : -1;
  }

  #press(event) {
    const buttons = this.#shown;
    const at = buttons.indexOf(event.target);
    const forward = getComputedStyle(this.#place).direction === "rtl" ? -1 : 1;
    const find = {
      ArrowLeft: () => buttons[at - forward],
      ArrowRight: () => buttons[at + forward],
      ArrowUp: () => nearestInNextRow(buttons, event.target, -1),
      ArrowDown: () => nearestInNextRow(buttons, event.target, 1),
      Home: () => buttons[0],
      End: () => buttons.at(-1),
    }[event.key];
    if (!find) return;
    event.preventDefault();
    find()?.focus();
  }
}
