// Plays a draft's clip on the light's shape, drawn as the live view would draw it.

import { bytesOf, fill } from "../../dom.js";
import { geometryOf, haveSameGeometry } from "../../geometry.js";
import { text } from "../../text.js";
import { reducedMotion } from "../previews.js";

// Low enough to fit above a phone's keyboard with some lines of the text.
const OPTIONS = { layout: "line", mostHeight: 140 };
// A clip is in sRGB, and the geometry draws the levels of dies, which are linear.
const linear = (share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
const LEVELS = Uint8Array.from({ length: 256 }, (_, byte) => Math.round(255 * linear(byte / 255)));
const SRGB_DIES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const MARKUP = `
  <div id="draft-stage"><canvas id="draft-canvas" role="img" data-label="draftPreview"></canvas></div>
  <span id="draft-flashes" class="badge" data-text="flashes" hidden></span>
  <button id="draft-play" type="button"><ha-icon id="draft-play-icon"></ha-icon></button>`;

export class Player {
  #parts;
  #clip;
  #geometry;
  #drawn;
  #animation;
  #isSeen = false;
  // Whether the user has asked for it to play or to stand still, if either.
  #wantsMotion;
  // Asking to see one formula flash is no consent for the next.
  #formulaThatMayFlash;
  #sightings = new IntersectionObserver((entries) => {
    this.#isSeen = entries.at(-1).isIntersecting;
    this.#play();
  });
  #resizes = new ResizeObserver(() => this.#play());

  constructor(place) {
    const parts = (this.#parts = fill(place, MARKUP));
    parts["draft-play"].addEventListener("click", () => {
      this.#wantsMotion = !this.#moves;
      this.#formulaThatMayFlash = this.#wantsMotion ? this.#clip?.formula : undefined;
      this.#showMotion();
    });
    this.#sightings.observe(place);
    this.#resizes.observe(parts["draft-stage"]);
    reducedMotion.addEventListener("change", this.#showMotion);
    this.#showMotion();
  }

  // Takes an answer to sk68xx/preview_formula.
  show({ count, width, points, fps, poster, flashes, frames }, formula) {
    const layout = { pixel_count: count, width, points };
    if (this.#clip && !haveSameGeometry(layout, this.#clip.layout)) this.#geometry = undefined;
    const levels = bytesOf(frames).map((byte) => LEVELS[byte]);
    this.#clip = { layout, levels, frameCount: levels.length / (3 * count), fps, poster, flashes, formula };
    this.#drawn = undefined;
    this.#showMotion();
  }

  // The last good picture stays, but must not pass for the present text's.
  set isStale(isStale) {
    this.#parts["draft-canvas"].classList.toggle("stale", isStale);
  }

  close() {
    this.#sightings.disconnect();
    this.#resizes.disconnect();
    reducedMotion.removeEventListener("change", this.#showMotion);
    cancelAnimationFrame(this.#animation);
  }

  get #moves() {
    const clip = this.#clip;
    if (!clip || clip.frameCount === 1) return false;
    if (clip.flashes) return clip.formula === this.#formulaThatMayFlash;
    return this.#wantsMotion ?? !reducedMotion.matches;
  }

  #showMotion = () => {
    const { "draft-play": button, "draft-play-icon": icon, "draft-flashes": badge } = this.#parts;
    button.disabled = !(this.#clip?.frameCount > 1);
    button.title = button.ariaLabel = text(this.#moves ? "pausePreview" : "playPreview");
    icon.setAttribute("icon", this.#moves ? "mdi:pause" : "mdi:play");
    badge.hidden = !this.#clip?.flashes;
    this.#play();
  };

  #play() {
    this.#animation ??= requestAnimationFrame((now) => {
      this.#animation = undefined;
      if (!this.#clip) return;
      const { fps, frameCount, poster } = this.#clip;
      this.#draw(this.#moves ? Math.floor((now / 1000) * fps) % frameCount : poster);
      if (this.#moves && this.#isSeen) this.#play();
    });
  }

  #draw(frame) {
    const { "draft-stage": stage, "draft-canvas": canvas } = this.#parts;
    const { layout, levels } = this.#clip;
    const room = stage.clientWidth;
    const fits = room === this.#geometry?.room;
    if (!room || (fits && frame === this.#drawn)) return;
    if (!fits) this.#geometry = geometryOf(layout, room, OPTIONS, false);
    const size = 3 * layout.pixel_count;
    this.#geometry.draw(canvas, levels.subarray(frame * size, (frame + 1) * size), SRGB_DIES, []);
    this.#drawn = frame;
  }
}
