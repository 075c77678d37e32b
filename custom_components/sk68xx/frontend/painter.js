// Turns strokes and keys on the canvas into the pixels that they touch.

export function placeOf(event) {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

export class Painter {
  grid;
  // The pixel that the keyboard is at, while it is in use.
  cursor;
  #canvas;
  #begin;
  #touch;
  #onCursor;
  #strokeAt;
  #isActive = false;

  constructor(canvas, begin, touch, onCursor) {
    this.#begin = begin;
    this.#canvas = canvas;
    this.#touch = touch;
    this.#onCursor = onCursor;
    canvas.addEventListener("pointerdown", (event) => this.#startStroke(event));
    canvas.addEventListener("pointermove", (event) => this.#stroke(event));
    canvas.addEventListener("lostpointercapture", () => (this.#strokeAt = undefined));
    canvas.addEventListener("keydown", (event) => this.#press(event));
    canvas.addEventListener("focus", () => canvas.matches(":focus-visible") && this.#moveTo(0));
    canvas.addEventListener("blur", () => this.#moveTo(undefined));
  }

  get isActive() {
    return this.#isActive;
  }

  set isActive(isActive) {
    this.#isActive = isActive;
    this.#canvas.classList.toggle("painting", isActive);
    // A screen reader passes the arrow keys on only to an application.
    this.#canvas.setAttribute("role", isActive ? "application" : "img");
    if (isActive) this.#canvas.tabIndex = 0;
    else this.#canvas.removeAttribute("tabindex");
  }

  #moveTo(index) {
    this.cursor = index;
    this.#onCursor();
  }

  #press(event) {
    if (!this.#isActive || !this.grid) return;
    const { count } = this.grid;
    // The strip may have become shorter under the cursor.
    const at = Math.min(this.cursor ?? 0, count - 1);
    const to = {
      Home: 0,
      End: count - 1,
      Enter: at,
      " ": at,
    }[event.key] ?? this.grid.step(at, event.key);
    if (to === undefined) return;
    event.preventDefault();
    if (to >= 0 && to < count) this.#moveTo(to);
    if (!["Enter", " "].includes(event.key)) return;
    this.#begin();
    this.#touch(at);
  }

  #startStroke(event) {
    if (!this.#isActive || !this.grid || !event.isPrimary || event.button) return;
    this.#canvas.setPointerCapture(event.pointerId);
    this.#strokeAt = placeOf(event);
    this.#begin();
    this.#stroke(event);
  }

  #stroke(event) {
    if (!this.#isActive || !this.#strokeAt || !event.isPrimary) return;
    const [from, to] = [this.#strokeAt, placeOf(event)];
    this.#strokeAt = to;
    for (const index of this.grid.along(from, to)) this.#touch(index);
  }
}
