// A list of names with a line about each, of which a tap chooses one.

import { element } from "../../dom.js";
import { TileGroup } from "../tiles.js";

export class ChoiceList {
  #group;

  constructor(place) {
    this.#group = new TileGroup(place);
  }

  // Each choice has a `name`, a `detail` and an `onChoose`.
  show(choices) {
    const buttons = choices.map(({ name, detail, onChoose }, index) => {
      const button = element("button", { type: "button", tabIndex: index ? -1 : 0 });
      button.append(element("b", {}, name), " ", element("span", {}, detail));
      button.addEventListener("click", onChoose);
      return button;
    });
    this.#group.replace(buttons);
  }
}
