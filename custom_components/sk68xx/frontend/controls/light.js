// One light as the controls see it: its states, its offer of effects, and its actions.

import { refusalOf } from "../errors.js";

const RETRY_MS = 2000;

export class Light {
  // The answer to sk68xx/controls. Its `entities` are those that the user may read.
  offer;
  // The part of that answer that changes with the look, and so must not renew the offer.
  showing;
  // It counts the changes to what is saved, after which previews are stale.
  revision = 0;
  hass;
  #onOffer;
  #lists = [];
  #asked = 0;
  #isStale = false;
  #retry;
  #following;

  constructor(entityId, onOffer) {
    this.entityId = entityId;
    this.#onOffer = onOffer;
  }

  update(hass) {
    this.hass = hass;
    const lists = this.#currentLists();
    if (this.#lists.some((list, index) => list !== lists[index]) || !this.#asked) this.refresh();
  }

  close() {
    clearTimeout(this.#retry);
    this.#onOffer = undefined;
  }

  #currentLists() {
    const light = this.state("light");
    const lists = [light?.attributes.effect_list, this.state("palette")?.attributes.options];
    // After a reload the strip may have another shape, which only its previews show.
    return [...lists.map((list) => list?.join("\n")), light?.state === "unavailable"];
  }

  // A replaced preset leaves the offer as it was, so this renews it in any case.
  refresh() {
    this.#isStale = true;
    return this.follow();
  }

  follow() {
    return (this.#following = this.#fetchOffer());
  }

  async #fetchOffer() {
    const asked = ++this.#asked;
    clearTimeout(this.#retry);
    this.#lists = this.#currentLists();
    const offer = await this.#ask("controls").catch(() => undefined);
    // Whoever waits for this answer gets the newer one.
    if (asked !== this.#asked) return this.#following;
    if (!this.#onOffer) return;
    if (!offer) {
      this.#retry = setTimeout(() => this.follow(), RETRY_MS);
      return;
    }
    const { showing, ...offered } = offer;
    const isNew = this.#isStale || JSON.stringify(offered) !== JSON.stringify(this.offer);
    if (isNew) this.offer = offered;
    if (isNew || showing.background !== this.showing.background) this.revision++;
    this.showing = showing;
    this.#isStale = false;
    this.#lists[1] = this.#currentLists()[1];
    this.#onOffer();
  }

  #ask(command, fields) {
    return this.hass.callWS({ type: `sk68xx/${command}`, entity_id: this.entityId, ...fields });
  }

  preview(effect) {
    return this.#ask("preview", { effect });
  }

  formulas() {
    return this.#ask("formulas");
  }

  previewFormula({ formula, palette }) {
    return this.#ask("preview_formula", { formula, palette });
  }

  // There is none for an entity that is disabled, or that the user may not read.
  state(key) {
    return this.hass.states[key === "light" ? this.entityId : this.offer?.entities[key]?.entity_id];
  }

  mayControl(key) {
    return Boolean(this.offer?.entities[key]?.may_control);
  }

  // The entity that holds a setting of one of the lights that rule what shows.
  reach(tune, key) {
    if (key === "background") return tune;
    if (!this.hass.states[tune[key]]) return undefined;
    if (tune.entity_id === this.entityId) return this.offer.entities[key];
    return { entity_id: tune[key], may_control: tune.may_control };
  }

  // The entities through which a setting bears on what shows: those to change, if there are any.
  tunable(key) {
    const all = this.showing.tunes
      .filter((tune) => tune.uses.includes(key))
      .map((tune) => this.reach(tune, key))
      .filter((entity) => this.hass.states[entity?.entity_id]);
    const allowed = all.filter((entity) => entity.may_control);
    return allowed.length ? allowed : all;
  }

  // There is none where the lights differ in it.
  setting(key) {
    const values = this.tunable(key).map((entity) => this.hass.states[entity.entity_id].state);
    return values.every((value) => value === values[0]) ? values[0] : undefined;
  }

  mayTune(key) {
    return Boolean(this.tunable(key)[0]?.may_control);
  }

  tune(key, action, data) {
    return this.call(action, { entity_id: this.tunable(key).map((e) => e.entity_id), ...data });
  }

  // For a form or a field, which shows the Error that this throws. Once it returns, the offer has
  // what the action changed.
  async perform(action, data) {
    const [target, showsToast] = [undefined, false];
    try {
      await this.hass.callService(...action.split("."), data, target, showsToast);
    } catch (cause) {
      throw await refusalOf(this.hass, cause);
    }
    await this.refresh();
  }

  // For a tile or a slider. Home Assistant shows what went wrong, and this says whether it worked.
  call(action, data) {
    return this.hass.callService(...action.split("."), data).then(
      () => true,
      () => false,
    );
  }

  act(key, action, data) {
    return this.call(action, { entity_id: this.offer.entities[key].entity_id, ...data });
  }

  turnOn(data) {
    return this.act("light", "light.turn_on", data);
  }

  select(key, option) {
    return this.act(key, "select.select_option", { option });
  }
}
