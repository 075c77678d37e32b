// The direction of what shows and of wipes, on the lights that rule those.

import { element, fill } from "../dom.js";

const MARKUP = `
  <label class="select-field">
    <span data-text="direction"></span>
    <select id="direction-select"></select><ha-icon icon="mdi:menu-down"></ha-icon>
  </label>`;

const optionsOf = (state) => state.attributes.options ?? [];

export class DirectionField {
  #place;
  #light;
  #select;
  #offered;

  constructor(place, light) {
    this.#place = place;
    this.#light = light;
    this.#select = fill(place, MARKUP)["direction-select"];
    this.#select.addEventListener("change", () => this.#choose(this.#select.value));
  }

  // The selects to change, or those to show if the user may change none.
  get #entities() {
    const light = this.#light;
    const wipes = /^wipe_|_center$/.test(light.state("transition_style")?.state);
    const own = wipes && light.state("direction") ? [light.offer.entities.direction] : [];
    const others = light.tunable("direction").filter((each) => each.entity_id !== own[0]?.entity_id);
    const all = [...own, ...others];
    const allowed = all.filter((each) => each.may_control);
    return allowed.length ? allowed : all;
  }

  get #states() {
    return this.#entities.map((each) => this.#light.hass.states[each.entity_id]);
  }

  // Lights offer different directions, and each direction concerns only those that offer it.
  #offering(direction) {
    return this.#states.filter((state) => optionsOf(state).includes(direction));
  }

  update() {
    const directions = [...new Set(this.#states.flatMap(optionsOf))];
    this.#place.hidden = !directions.length;
    this.#offer(directions);
    const isChosen = (direction) => this.#offering(direction).every(({ state }) => state === direction);
    this.#select.value = directions.find(isChosen) ?? "";
    this.#select.disabled = !this.#entities[0]?.may_control;
  }

  #offer(directions) {
    const nameOf = (direction) => this.#light.hass.formatEntityState(this.#offering(direction)[0], direction);
    const options = directions.map((direction) => [direction, nameOf(direction)]);
    // New options would close the list under the finger.
    if (JSON.stringify(options) === this.#offered) return;
    this.#offered = JSON.stringify(options);
    this.#select.replaceChildren(
      // It shows where the lights differ, or on a segment that shows a part of the strip's effect.
      element("option", { value: "", disabled: true, hidden: true }, "–"),
      ...options.map(([value, name]) => element("option", { value }, name)),
    );
  }

  async #choose(option) {
    const entity_id = this.#offering(option).map((state) => state.entity_id);
    const isTaken = await this.#light.call("select.select_option", { entity_id, option });
    if (!isTaken) this.update();
  }
}
