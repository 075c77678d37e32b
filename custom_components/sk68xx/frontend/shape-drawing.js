// Draws a frame on a shape: a dot for each pixel, and a line round each segment.

import { toScreen } from "./drawing.js";
import { contains, lengthOf } from "./segments.js";

// A dot at the very back is this much smaller than one in front.
const SHRINK_AT_BACK = 0.3;
// The gap between dots and their outline.
const CLEARANCE = 2;
const WIDEST_BAND = 14;
// The outline of a segment that lies round others is this much further out for each, up to a limit.
const NESTING_STEP = 3;
const MOST_NESTING = 2;
// An outline does not follow the wire across a gap of more spacings than this.
const LONGEST_LINK = 2.5;
// Each line is a width and a colour. The aim's shows on any colour.
const AIM_LINES = [[3, "#000"], [2, "#fff"]];
const SEGMENT_LINE_WIDTH = 1.5;
// The outlines must not outshine the lights.
const SEGMENT_OPACITY = 0.65;

// Sizes a canvas for a shape, which clears it, and returns a context that counts in CSS pixels.
function contextFor(shape, canvas = document.createElement("canvas")) {
  const scale = window.devicePixelRatio;
  canvas.width = Math.round(shape.width * scale);
  canvas.height = Math.round(shape.height * scale);
  const context = canvas.getContext("2d");
  context.scale(scale, scale);
  return context;
}

function drawDot(context, shape, { x, y, z }) {
  const backness = z / Math.max(shape.depth, shape.height / 2);
  context.beginPath();
  context.arc(x, y, shape.radius * (1 - SHRINK_AT_BACK * backness), 0, 2 * Math.PI);
  context.fill();
}

function pathThrough(shape, range) {
  const longest = LONGEST_LINK * Math.max(shape.spacing, shape.radius);
  const path = new Path2D();
  let before;
  for (let place = 0; place < lengthOf(range, shape.count); place++) {
    const dot = shape.dots[(range.first + place) % shape.count];
    const isLinked = before && Math.hypot(dot.x - before.x, dot.y - before.y) <= longest;
    const start = isLinked ? before : dot;
    path.moveTo(start.x, start.y);
    // A line of no length would not be drawn.
    path.lineTo(dot.x + 0.01, dot.y);
    before = dot;
  }
  return path;
}

// A canvas with lines round some pixels: wide bands along them, whose middle is cut out again.
function outlineOf(shape, range, lines, further = 0) {
  const context = contextFor(shape);
  const path = pathThrough(shape, range);
  // The bands of neighbouring rows must touch, or there would be lines between them.
  const inside = Math.max(shape.radius + CLEARANCE, Math.min(shape.spacing / 2 + 1, WIDEST_BAND)) + further;
  context.lineCap = "round";
  for (const [width, strokeStyle] of lines) {
    Object.assign(context, { lineWidth: 2 * (inside + width), strokeStyle }).stroke(path);
  }
  Object.assign(context, { lineWidth: 2 * inside, globalCompositeOperation: "destination-out" }).stroke(path);
  return context.canvas;
}

// For each segment, how many outlines lie inside its own. They come longest first.
function nestingOf(segments, count) {
  const nesting = new Map();
  for (const segment of segments.toReversed()) {
    const overlaps = ({ first, last }) => contains(segment, first, count) || contains(segment, last, count);
    const levels = [...nesting].filter(([shorter]) => overlaps(shorter)).map(([, level]) => level + 1);
    nesting.set(segment, Math.min(Math.max(0, ...levels), MOST_NESTING));
  }
  return nesting;
}

// What lies under every frame: the segments' outlines, and all dots unlit.
function backdropOf(shape, segments, unlitColor) {
  const context = contextFor(shape);
  const nesting = nestingOf(segments, shape.count);
  context.globalAlpha = SEGMENT_OPACITY;
  for (const segment of segments) {
    const lines = [[SEGMENT_LINE_WIDTH, segment.color]];
    const outline = outlineOf(shape, segment, lines, nesting.get(segment) * NESTING_STEP);
    context.drawImage(outline, 0, 0, shape.width, shape.height);
  }
  Object.assign(context, { globalAlpha: 1, fillStyle: unlitColor });
  for (const dot of shape.dots) drawDot(context, shape, dot);
  return context.canvas;
}

// From the back to the front. At one depth the brightest comes last, or a lone spark would be hidden.
function drawLitDots(context, shape, levels, matrix) {
  const dies = matrix[0].length;
  const sums = new Uint16Array(shape.count);
  for (let at = 0; at < levels.length; at++) sums[Math.floor(at / dies)] += levels[at];
  const lit = shape.dots.filter((dot) => sums[dot.index]);
  for (const dot of lit.sort((a, b) => b.z - a.z || sums[a.index] - sums[b.index])) {
    context.fillStyle = toScreen(levels, dot.index * dies, matrix);
    drawDot(context, shape, dot);
  }
}

export class ShapeDrawing {
  #shape;
  // Outlines take longer than a frame, so each layer is kept until what it shows has changed.
  #layers = new Map();

  constructor(shape) {
    this.#shape = shape;
  }

  draw(canvas, levels, matrix, segments, outlined) {
    const shape = this.#shape;
    Object.assign(canvas.style, { width: "", height: `${shape.height}px` });
    const context = contextFor(shape, canvas);
    const unlitColor = toScreen(new Uint8Array(matrix[0].length), 0, matrix);
    this.#drawLayer(context, "backdrop", segments, () => backdropOf(shape, segments, unlitColor));
    drawLitDots(context, shape, levels, matrix);
    if (outlined) this.#drawLayer(context, "aim", outlined, () => outlineOf(shape, outlined, AIM_LINES));
  }

  #drawLayer(context, name, content, make) {
    const key = JSON.stringify([content, window.devicePixelRatio]);
    if (this.#layers.get(name)?.key !== key) this.#layers.set(name, { key, canvas: make() });
    context.drawImage(this.#layers.get(name).canvas, 0, 0, this.#shape.width, this.#shape.height);
  }
}
