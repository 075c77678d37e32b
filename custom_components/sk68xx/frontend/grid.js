// Where each pixel lies on the canvas, in CSS pixels.

import { draw } from "./drawing.js";
import { text } from "./text.js";

const LINE_HEIGHT = 44;
const WRAPPED_HEIGHT = 220;
const PANEL_HEIGHT = 320;
const SMALLEST_CELL = 2.5;
const DENSE_CELL = 6;
const LARGEST_CELL = 26;
const BRUSH_REACH = 2;

export class Grid {
  constructor({ pixel_count: count, width: panelWidth }, room, options, hasSegments) {
    this.count = count;
    this.room = room;
    this.isPanel = panelWidth > 1;
    this.isLine = !this.isPanel && options.layout === "line";
    if (this.isPanel) this.#fitPanel(panelWidth, options.mostHeight);
    else this.#fitStrip(options.columns);
    this.isDense = this.cellWidth < DENSE_CELL;
    // Wrapped rows leave room for the line under a segment.
    const hasUnderline = hasSegments && !this.isLine && !this.isPanel && !this.isDense;
    this.underline = hasUnderline ? Math.min(this.cellHeight / 3, 4) : 0;
    this.rowHeight = this.cellHeight + this.underline;
    this.height = Math.ceil(this.rows * this.rowHeight);
  }

  // Its pixels are square, so a tall panel leaves room at its sides.
  #fitPanel(columns, mostHeight = PANEL_HEIGHT) {
    this.columns = columns;
    this.rows = Math.ceil(this.count / columns);
    this.cellWidth = Math.min(this.room / columns, Math.max(mostHeight / this.rows, 1));
    this.cellHeight = Math.max(this.cellWidth, 1);
    this.width = this.cellWidth * columns;
  }

  #fitStrip(columns) {
    const { count, room: width } = this;
    this.width = width;
    const fitting = Math.sqrt((width * WRAPPED_HEIGHT) / count);
    const size = Math.min(Math.max(fitting, SMALLEST_CELL), LARGEST_CELL);
    const wrapped = columns ?? Math.max(Math.floor(width / size), 1);
    this.columns = this.isLine ? count : Math.min(wrapped, count);
    this.rows = Math.ceil(count / this.columns);
    this.cellWidth = width / this.columns;
    this.cellHeight = this.isLine ? LINE_HEIGHT : Math.max(Math.min(this.cellWidth, size), 2);
  }

  get description() {
    const { count, columns, rows, isPanel } = this;
    const key = isPanel ? "panel" : count === 1 ? "onePixel" : "pixels";
    return text(key, { count, width: columns, height: rows });
  }

  get keysHint() {
    return text("paintKeys");
  }

  draw(canvas, levels, matrix, segments, outlined) {
    draw(canvas, this, levels, matrix, segments, outlined);
  }

  step(index, key) {
    return {
      ArrowLeft: index - 1,
      ArrowRight: index + 1,
      ArrowUp: index - this.columns,
      ArrowDown: index + this.columns,
    }[key];
  }

  indexAt(x, y) {
    const clamp = (value, count) => Math.min(Math.max(Math.floor(value), 0), count - 1);
    const row = clamp(y / this.rowHeight, this.rows);
    return row * this.columns + clamp(x / this.cellWidth, this.columns);
  }

  // All pixels under a stroke, so that a fast or a fine one leaves no gaps.
  *along(from, to) {
    const reach = this.cellWidth < BRUSH_REACH ? BRUSH_REACH : 0;
    const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y));
    for (let step = 0; step <= steps; step++) {
      const share = steps ? step / steps : 0;
      const x = from.x + (to.x - from.x) * share;
      const y = from.y + (to.y - from.y) * share;
      const last = Math.min(this.indexAt(x + reach, y), this.count - 1);
      for (let index = this.indexAt(x - reach, y); index <= last; index++) yield index;
    }
  }

  // A range of pixels as one [x, y, width] for each row that it touches.
  *spans(first, last) {
    for (let row = Math.floor(first / this.columns); row * this.columns <= last; row++) {
      const start = Math.max(first - row * this.columns, 0);
      const stop = Math.min(last + 1 - row * this.columns, this.columns);
      yield [start * this.cellWidth, row * this.rowHeight, (stop - start) * this.cellWidth];
    }
  }
}
