// Keeps the preview, the text and its mistake in view together, also above a phone's keyboard.
// A sticky preview would not do: it ignores the keyboard, and the card is a scrolling box itself.

const viewport = window.visualViewport;

export class InView {
  #place;
  #text;
  #animation;
  #resizes = new ResizeObserver(() => this.#follow());

  // The style of `place` limits its height to `--visible-height`.
  constructor(place, textField) {
    this.#place = place;
    this.#text = textField;
    this.#resizes.observe(place);
    this.#resizes.observe(textField.place);
    viewport.addEventListener("resize", this.#follow);
    this.#measure();
  }

  reveal() {
    cancelAnimationFrame(this.#animation);
    this.#animation = requestAnimationFrame(() => {
      if (this.#text.hasFocus) this.#text.scrollToCursor();
      // Where it cannot fit, as on a zoomed page, the cursor matters more.
      const { scrollMarginTop } = getComputedStyle(this.#place);
      const fits = this.#place.offsetHeight + parseFloat(scrollMarginTop) <= viewport.height;
      if (fits && viewport.scale <= 1) this.#place.scrollIntoView({ block: "nearest" });
    });
  }

  close() {
    this.#resizes.disconnect();
    viewport.removeEventListener("resize", this.#follow);
  }

  #measure() {
    this.#place.style.setProperty("--visible-height", `${Math.floor(viewport.height * viewport.scale)}px`);
  }

  #follow = () => {
    this.#measure();
    if (this.#text.hasFocus) this.reveal();
  };
}
