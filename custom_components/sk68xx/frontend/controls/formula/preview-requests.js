// Asks for a draft's preview: one request at a time, and only an answer about the latest text counts.

import { refusalOf } from "../../errors.js";
import { text } from "../../text.js";

// It gathers a burst of keys, and leaves most of 0.3 s for the answer.
const AFTER_KEY_MS = 50;
// A sensor may change many times a second.
const AFTER_STATE_MS = 500;
const RETRY_MS = 1000;
const FINAL_CODES = ["unauthorized", "invalid_format", "not_found"];

// Returns a `clip`, or a `problem` in words. With that comes the `mistake`'s place, if it has one.
async function outcomeOf(light, content) {
  if (!content.formula.trim()) return {};
  try {
    const answer = await light.previewFormula(content);
    if (!answer.error) return { clip: answer };
    const cause = { ...answer.error, translation_domain: "sk68xx" };
    const { message } = await refusalOf(light.hass, cause, text("formulaMistake", cause));
    return { problem: message, mistake: answer.error };
  } catch (cause) {
    if (cause.code === "busy") return { isBusy: true, mayPass: true };
    const fallback = cause.code === "unauthorized" ? text("mayNotReadEntity") : undefined;
    const { message } = await refusalOf(light.hass, cause, fallback);
    return { problem: message, mayPass: !FINAL_CODES.includes(cause.code) };
  }
}

export class PreviewRequests {
  #light;
  #onOutcome;
  #content;
  #surroundings;
  #timer;
  #isDue = false;
  #isInFlight = false;

  constructor(light, onOutcome) {
    this.#light = light;
    this.#onOutcome = onOutcome;
  }

  // For each edit, even one that ends in the same text: it has cleared the mistake's mark.
  edit(content) {
    this.#content = { ...content };
    this.#askAfter(AFTER_KEY_MS);
  }

  // Takes a text that changes with all else that the preview reads.
  follow(surroundings) {
    if (surroundings !== this.#surroundings && !this.#timer) this.#askAfter(AFTER_STATE_MS);
    this.#surroundings = surroundings;
  }

  close() {
    clearTimeout(this.#timer);
    this.#content = undefined;
  }

  #askAfter(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#isDue = true;
      this.#ask();
    }, delay);
  }

  async #ask() {
    const content = this.#content;
    if (!content || !this.#isDue || this.#isInFlight) return;
    [this.#isDue, this.#isInFlight] = [false, true];
    const outcome = await outcomeOf(this.#light, content);
    this.#isInFlight = false;
    if (content === this.#content) {
      if (outcome.mayPass) this.#askAfter(RETRY_MS);
      if (!outcome.isBusy) this.#onOutcome(outcome);
    }
    this.#ask();
  }
}
