// Where each pixel of a ring, a tree or another shape lies on the canvas, seen from the front.
// Lengths are in CSS pixels.

import { ShapeDrawing } from "./shape-drawing.js";
import { text } from "./text.js";

const LEAST_HEIGHT = 44;
const MOST_HEIGHT = 340;
const SMALLEST_RADIUS = 1.5;
const READABLE_RADIUS = 2.5;
const LARGEST_RADIUS = 12;
// Around the dots, for the outlines of segments.
const MARGIN = 12;
// The spacing is a median, so this many pixels tell it well enough.
const SPACING_SAMPLES = 150;
const LEAST_BRUSH_RADIUS = 2;
// A finger that misses all dots by less than this means the nearest.
const NEAR_MISS = 14;
// Dots whose distances from the finger differ by less than this are equally near.
const TIE = 0.5;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STEPS_ALONG_STRIP = { PageUp: -1, PageDown: 1 };

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
const distanceInSpace = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);

function leastBy(items, measure) {
  let [best, least] = [undefined, Infinity];
  for (const item of items) {
    const value = measure(item);
    if (value < least) [best, least] = [item, value];
  }
  return best;
}

// The usual distance from a point to the next one that is not in the same place.
function spacingOf(points, measure) {
  const stride = Math.ceil(points.length / SPACING_SAMPLES);
  const gaps = points
    .filter((_, index) => index % stride === 0)
    .map((from) => points.reduce((least, to) => Math.min(least, measure(from, to) || Infinity), Infinity));
  return gaps.sort((a, b) => a - b)[gaps.length >> 1];
}

export class Shape {
  isLine = false;
  // For each pixel its `index`, `x`, `y` and depth `z`.
  dots;
  depth;
  radius;
  // Between neighbouring pixels, in space.
  spacing;
  #drawing = new ShapeDrawing(this);

  constructor(coordinates, room, mostHeight = MOST_HEIGHT) {
    this.count = coordinates.length;
    this.room = this.width = room;
    const points = coordinates.map(([x, y, z]) => ({ x, y, z }));
    const [wide, tall, deep] = ["x", "y", "z"].map((axis) => Math.max(...points.map((each) => each[axis])));
    const scaleWithin = (margin) =>
      Math.min(Math.max(room - 2 * margin, 1) / (wide || 1), (mostHeight - 2 * margin) / (tall || 1));
    const spacing = spacingOf(points, distanceInSpace);
    // From the front, a tree's two sides crowd each other, so its dots are smaller than its spacing allows.
    const fitting = Math.min(spacing * 0.42, spacingOf(points, distance) * 0.9);
    // A long roofline would be a hairline, so dots may overlap while there are few enough.
    const least = clamp(0.3 * Math.sqrt((room * mostHeight) / this.count), SMALLEST_RADIUS, READABLE_RADIUS);
    const radiusAt = (scale) => clamp(fitting * scale, least, LARGEST_RADIUS);
    const margin = MARGIN + radiusAt(scaleWithin(MARGIN));
    const scale = scaleWithin(margin);

    this.height = Math.max(Math.round(tall * scale + 2 * margin), LEAST_HEIGHT);
    this.depth = deep * scale;
    this.radius = radiusAt(scale);
    this.spacing = spacing * scale;
    const [left, top] = [(room - wide * scale) / 2, (this.height - tall * scale) / 2];
    this.dots = points.map(({ x, y, z }, index) => ({
      index,
      x: left + x * scale,
      y: top + y * scale,
      z: z * scale,
    }));
  }

  get description() {
    return this.count === 1 ? text("onePixel") : text("shape", { count: this.count });
  }

  get keysHint() {
    return `${text("paintKeys")} ${text("paintKeysAlong")}`;
  }

  // Half the spacing, so that a stroke across a tree leaves a closed band round it.
  get #brushRadius() {
    return clamp(this.spacing / 2, Math.max(this.radius, LEAST_BRUSH_RADIUS), LARGEST_RADIUS);
  }

  // It spans the corners between the dots of a grid, but not a dot that is missing there.
  get #reach() {
    return clamp(this.spacing * 0.75, NEAR_MISS, NEAR_MISS + LARGEST_RADIUS);
  }

  // Of the dots at a place the one in front, or else the nearest.
  indexAt(x, y) {
    const away = (dot) => distance(dot, { x, y });
    const near = this.dots.filter((dot) => away(dot) <= this.#reach);
    const hit = near.filter((dot) => away(dot) <= this.radius);
    return (leastBy(hit, (dot) => dot.z + away(dot)) ?? leastBy(near, away))?.index;
  }

  // A stroke goes through to the back, which is drawn too and could not be painted otherwise.
  along(from, to) {
    const [reach, brushRadius] = [this.#reach, this.#brushRadius];
    const isBetween = (dot, axis) =>
      dot[axis] >= Math.min(from[axis], to[axis]) - reach && dot[axis] <= Math.max(from[axis], to[axis]) + reach;
    const nearby = this.dots.filter((dot) => isBetween(dot, "x") && isBetween(dot, "y"));
    const touched = new Set();
    const steps = Math.ceil(distance(from, to));
    for (let step = 0; step <= steps; step++) {
      const share = steps ? step / steps : 0;
      const place = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
      const near = nearby.filter((dot) => distance(dot, place) <= reach);
      const nearest = Math.min(...near.map((dot) => distance(dot, place)));
      for (const dot of near) {
        if (distance(dot, place) <= Math.max(brushRadius, nearest + TIE)) touched.add(dot.index);
      }
    }
    return touched;
  }

  // Arrows go by sight, and so may pass a pixel behind another. The page keys reach every one.
  step(index, key) {
    if (key in STEPS_ALONG_STRIP) return (index + STEPS_ALONG_STRIP[key] + this.count) % this.count;
    if (!(key in ARROWS)) return undefined;
    const [[right, down], from] = [ARROWS[key], this.dots[index]];
    const ahead = (dot) => (dot.x - from.x) * right + (dot.y - from.y) * down;
    const aside = (dot) => Math.abs((dot.x - from.x) * down + (dot.y - from.y) * right);
    const onward = this.dots.filter((dot) => ahead(dot) > 0);
    return leastBy(onward, (dot) => distanceInSpace(dot, from) + 2 * aside(dot))?.index ?? index;
  }

  draw(canvas, levels, matrix, segments, outlined) {
    this.#drawing.draw(canvas, levels, matrix, segments, outlined);
  }
}
