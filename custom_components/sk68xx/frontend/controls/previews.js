// Plays the renderer's clips. Only canvases that can be seen are fetched and drawn.

import { bytesOf } from "../dom.js";

const MOST_REQUESTS = 4;
const SETTLE_MS = 250;
const RETRY_MS = 2000;
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

function drawFrame(canvas, clip, index) {
  const { image, bytes } = clip;
  let from = index * image.width * image.height * 3;
  for (let to = 0; to < image.data.length; to += 4) {
    for (let channel = 0; channel < 3; channel++) image.data[to + channel] = bytes[from++];
    image.data[to + 3] = 255;
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  clip.drawn = index;
}

export class Previews {
  #light;
  #mayMove;
  #onClip;
  #items = new Map();
  #seen = new Set();
  #version;
  #fetching = new Set();
  #timer;
  #animation;
  #sightings = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting && this.#items.has(target)) this.#seen.add(target);
      else this.#seen.delete(target);
    }
    this.#fetch();
    this.play();
  });

  constructor(light, mayMove, onClip) {
    this.#light = light;
    this.#mayMove = mayMove;
    this.#onClip = onClip;
    reducedMotion.addEventListener("change", this.play);
  }

  // Takes a map from canvases to their effects, in place of those before.
  watch(effects) {
    const clips = new Map([...this.#items.values()].map((item) => [item.effect.name, item.clip]));
    this.#sightings.disconnect();
    this.#seen.clear();
    this.#items.clear();
    for (const [canvas, effect] of effects) {
      this.#items.set(canvas, { effect });
      if (clips.get(effect.name)) this.#take(canvas, clips.get(effect.name));
      this.#sightings.observe(canvas);
    }
  }

  // Clips are fetched anew once this has stopped changing.
  set version(version) {
    if (version === this.#version) return;
    if (this.#version) this.#fetchAfter(SETTLE_MS);
    this.#version = version;
  }

  close() {
    reducedMotion.removeEventListener("change", this.play);
    this.watch([]);
  }

  #fetchAfter(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#fetch();
    }, delay);
  }

  // Few at a time, so that a tile that has scrolled past is never asked for.
  #fetch() {
    for (const canvas of this.#timer ? [] : this.#seen) {
      const isStale = this.#items.get(canvas).version !== this.#version;
      const hasRoom = this.#fetching.size < MOST_REQUESTS;
      if (isStale && hasRoom && !this.#fetching.has(canvas)) this.#load(canvas);
    }
  }

  async #load(canvas) {
    const [item, version] = [this.#items.get(canvas), this.#version];
    this.#fetching.add(canvas);
    try {
      const { width, height, fps, poster, flashes, frames } = await this.#light.preview(item.effect.name);
      const [image, bytes] = [new ImageData(width, height), bytesOf(frames)];
      const count = bytes.length / (width * height * 3);
      item.version = version;
      if (this.#items.has(canvas)) this.#take(canvas, { image, bytes, count, fps, poster, flashes });
    } catch {
      // To the back of the queue, so that it does not hold up the others.
      if (this.#seen.delete(canvas)) this.#seen.add(canvas);
      this.#fetchAfter(RETRY_MS);
    }
    this.#fetching.delete(canvas);
    this.#fetch();
  }

  #take(canvas, clip) {
    const { width, height } = clip.image;
    this.#items.get(canvas).clip = clip;
    Object.assign(canvas, { width, height });
    this.#onClip(canvas, clip);
    drawFrame(canvas, clip, clip.poster);
    this.play();
  }

  play = () => {
    this.#animation ??= requestAnimationFrame((now) => {
      this.#animation = undefined;
      for (const canvas of this.#seen) {
        const { clip, effect } = this.#items.get(canvas);
        if (!clip) continue;
        const moves = clip.count > 1 && !reducedMotion.matches && this.#mayMove(effect, clip);
        const index = moves ? Math.floor((now / 1000) * clip.fps) % clip.count : clip.poster;
        if (index !== clip.drawn) drawFrame(canvas, clip, index);
        if (moves) this.play();
      }
    });
  };
}
