// Paints strokes over what a light shows, and takes them back.

import { layoutOf } from "./feed.js";

const BATCH_MS = 60;
const MOST_UNDOS = 50;

export class Brush {
  #hass;
  #onHistory;
  #stroke;
  #history = [];
  #queue = Promise.resolve();

  // `hass` is a function, as Home Assistant replaces that object with every change.
  constructor(hass, onHistory) {
    this.#hass = hass;
    this.#onHistory = onHistory;
  }

  // A stroke on the first light. The others are its segments, which it covers.
  begin(lights) {
    this.#stroke = { lights, wet: new Map() };
  }

  touch(index, color) {
    const stroke = this.#stroke;
    if (!stroke.wet.size) this.#enqueue(() => this.#dry(stroke));
    stroke.wet.set(index, color);
  }

  undo() {
    this.#enqueue(() => this.#history.length && this.#restore(this.#history.pop()));
  }

  forget() {
    this.#enqueue(() => (this.#history = []));
  }

  #enqueue(job) {
    this.#queue = this.#queue
      .then(job)
      // Home Assistant shows why an action failed, and the card that the strip is gone.
      .catch(() => {})
      .then(() => this.#onHistory(this.#history.length > 0));
  }

  async #dry(stroke) {
    await new Promise((resolve) => setTimeout(resolve, BATCH_MS));
    const { lights, wet } = stroke;
    stroke.wet = new Map();
    const before = stroke.colors ? undefined : await this.#look(lights);
    const { positions, colors } = before ?? stroke;
    const painted = [...colors];
    let [first, last] = before ? [0, colors.length - 1] : [colors.length, 0];
    for (const [index, color] of wet) {
      const position = positions?.[index] ?? index;
      painted[position] = color;
      [first, last] = [Math.min(first, position), Math.max(last, position)];
    }
    await this.#send(lights[0], painted.slice(first, last + 1), first);
    Object.assign(stroke, { positions, colors: painted });
    // The first entry stays, since it brings the effect back.
    if (before && this.#history.push(before) > MOST_UNDOS) this.#history.splice(1, 1);
  }

  async #look(lights) {
    const [{ paint_positions: positions }, { colors }] = await Promise.all([
      layoutOf(this.#hass().connection, lights[0]),
      this.#hass().callWS({ type: "sk68xx/canvas", entity_id: lights[0] }),
    ]);
    return { positions, colors, states: lights.map((id) => this.#hass().states[id]) };
  }

  #send(entityId, colors, start = 0) {
    return this.#hass().callService("sk68xx", "set_pixels", { entity_id: entityId, start, colors });
  }

  async #restore({ colors, states }) {
    // A black painting would make a light that was off stay dark when it is next turned on.
    if (states[0].state === "on") await this.#send(states[0].entity_id, colors);
    const entities = {};
    for (const { entity_id: id, state, attributes } of states) {
      const now = this.#hass().states[id];
      if (now.state === state && now.attributes.effect === attributes.effect) continue;
      entities[id] = { ...attributes, state, brightness: undefined };
    }
    if (Object.keys(entities).length) {
      await this.#hass().callService("scene", "apply", { entities, transition: 0 });
    }
  }
}
