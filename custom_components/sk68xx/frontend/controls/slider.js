// A slider that acts while it is dragged, and does not jump back under the finger.

import { element, setText } from "../dom.js";
import { text } from "../text.js";

const PAUSE_MS = 200;
const HOLD_MS = 1000;
// How far a finger moves before its direction is known.
const SLOP = 10;
// The thumb's centre stops this far from the ends.
const INSET = 12;

export class Slider {
  #input;
  #output = element("span", { className: "value", ariaHidden: true });
  #unit;
  #send;
  #reported;
  #hold;
  #pending;
  #press;
  #isSending = false;

  constructor(place, name, { min = 0, max = 100, step = 1, unit = "" }, send) {
    this.#input = element("input", { type: "range", min, max, step, ariaLabel: text(name) });
    this.#unit = unit;
    this.#send = send;
    this.place = place;
    place.classList.add("slider");
    place.append(element("span", { ariaHidden: true }, text(name)), this.#output, this.#input);
    this.#input.addEventListener("input", () => this.#move());
    // The browser's own slider jumps to a finger that has only landed on it to scroll.
    this.#input.style.pointerEvents = "none";
    Object.assign(place.style, { touchAction: "pan-y pinch-zoom", userSelect: "none", cursor: "pointer" });
    place.addEventListener("pointerdown", (event) => this.#land(event));
    place.addEventListener("pointermove", (event) => this.#drag(event));
    place.addEventListener("pointercancel", () => (this.#press = undefined));
    // Unlike a lifted finger, a click does not come from a touch that stops the page.
    place.addEventListener("click", (event) => this.#release(event));
  }

  #land(event) {
    this.#press = undefined;
    if (this.#input.disabled || !event.isPrimary || event.button) return;
    if (event.clientY < this.#input.getBoundingClientRect().top) return;
    this.#press = { x: event.clientX, y: event.clientY };
    this.place.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse") this.#slideTo(event);
  }

  #drag(event) {
    const press = this.#press;
    if (!press || !this.place.hasPointerCapture(event.pointerId)) return;
    const [across, down] = [Math.abs(event.clientX - press.x), Math.abs(event.clientY - press.y)];
    if (press.isSliding || across > Math.max(SLOP, 2 * down)) this.#slideTo(event);
    else if (down > SLOP) this.#press = undefined;
  }

  #release(event) {
    if (!this.#press || event.target === this.#input) return;
    if (!this.#press.isSliding) this.#slideTo(event);
    this.#press = undefined;
    this.#input.focus({ preventScroll: true, focusVisible: false });
  }

  #slideTo({ clientX }) {
    const { left, width } = this.#input.getBoundingClientRect();
    const [{ min, max }, before] = [this.#input, this.value];
    this.#input.value = Number(min) + ((max - min) * (clientX - left - INSET)) / (width - 2 * INSET);
    if (this.value !== before || !this.#press.isSliding) this.#move();
    this.#press.isSliding = true;
  }

  get value() {
    return this.#input.valueAsNumber;
  }

  // The value is not a number while the light has none.
  show(value, isEnabled) {
    this.#input.disabled = !isEnabled;
    this.#reported = value;
    if (this.#hold) return;
    const isKnown = Number.isFinite(value);
    if (isKnown) this.#input.value = value;
    this.#label(isKnown);
  }

  #label(isKnown) {
    const { min, max } = this.#input;
    const reading = isKnown ? `${this.value}${this.#unit}` : "–";
    setText(this.#output, reading);
    this.#input.ariaValueText = reading;
    this.place.classList.toggle("unknown", !isKnown);
    this.place.style.setProperty("--share", isKnown ? (this.value - min) / (max - min) : 0);
  }

  async #move() {
    this.#label(true);
    clearTimeout(this.#hold);
    this.#hold = setTimeout(() => {
      this.#hold = undefined;
      this.show(this.#reported, !this.#input.disabled);
    }, HOLD_MS);
    this.#pending = this.value;
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#pending !== undefined) {
      const sent = this.#send(this.#pending);
      this.#pending = undefined;
      await Promise.all([sent, new Promise((resolve) => setTimeout(resolve, PAUSE_MS))]);
    }
    this.#isSending = false;
  }
}
