// Draws a frame of die levels as a screen would show their light.

// An unlit pixel is this grey, so that it can be seen and level 1 is still brighter.
const UNLIT = 38;
// The eye sees an LED at its lowest level as plainly lit, so it gets this much of the screen.
const DIMMEST = 0.3;

export function toScreen(levels, offset, matrix) {
  const linear = matrix.map((row) =>
    Math.max(
      row.reduce((sum, share, die) => sum + (share * levels[offset + die]) / 255, 0),
      0,
    ),
  );
  const peak = Math.max(...linear);
  const strength = Math.min(peak, 1);
  const floor = UNLIT * (1 - Math.min(strength * 8, 1));
  const reach = (255 - floor) * (DIMMEST + (1 - DIMMEST) * strength ** (1 / 2.2));
  const [r, g, b] = linear.map((v) => floor + (peak && reach * (v / peak) ** (1 / 2.2)));
  return `rgb(${r | 0} ${g | 0} ${b | 0})`;
}

// Where several pixels share a dot of the screen, an average would hide a lone spark.
function brightest(levels, dies, first, stop) {
  let best = first;
  let most = -1;
  for (let index = first; index < stop; index++) {
    let sum = 0;
    for (let die = 0; die < dies; die++) sum += levels[index * dies + die];
    if (sum > most) [best, most] = [index, sum];
  }
  return best;
}

function drawPixels(context, grid, levels, matrix, scale) {
  const dies = matrix[0].length;
  const cells = Math.min(grid.columns, context.canvas.width);
  const width = context.canvas.width / cells;
  const gap = grid.isDense ? 0 : Math.min(grid.cellWidth / 8, 2) * scale;
  for (let row = 0; row < grid.rows; row++) {
    const start = row * grid.columns;
    const count = Math.min(grid.columns, grid.count - start);
    const top = Math.round(row * grid.rowHeight * scale);
    const height = Math.round((row * grid.rowHeight + grid.cellHeight) * scale) - top;
    const columnOf = (cell) => Math.min(Math.floor((cell * grid.columns) / cells), count);
    for (let cell = 0; columnOf(cell) < count; cell++) {
      const index = brightest(levels, dies, start + columnOf(cell), start + columnOf(cell + 1));
      const left = Math.round(cell * width);
      const size = Math.round((cell + 1) * width) - left;
      context.fillStyle = toScreen(levels, index * dies, matrix);
      if (gap) {
        context.beginPath();
        context.roundRect(left + gap / 2, top + gap / 2, size - gap, height - gap, gap * 2);
        context.fill();
      } else {
        context.fillRect(left, top, size, height);
      }
    }
  }
}

// Among tiny pixels an underline would be lost, so a line is drawn across the rows.
function drawBorder(context, grid, index, color) {
  const top = Math.floor(index / grid.columns) * grid.rowHeight;
  const x = (index % grid.columns) * grid.cellWidth;
  context.beginPath();
  if (x) {
    context.moveTo(0, top + grid.rowHeight);
    context.lineTo(x, top + grid.rowHeight);
  }
  context.lineTo(x, top);
  context.lineTo(grid.width, top);
  for (const [lineWidth, strokeStyle] of [[4, "#000"], [2, color]]) {
    Object.assign(context, { lineWidth, strokeStyle }).stroke();
  }
}

function drawSegments(context, grid, segments) {
  for (const { first, last, color } of segments) {
    if (!grid.underline) {
      for (const index of [first, last + 1]) drawBorder(context, grid, index, color);
      continue;
    }
    const spans = [...grid.spans(first, last)];
    context.fillStyle = color;
    for (const [x, y, width] of spans) {
      context.fillRect(x, y + grid.cellHeight, width, grid.underline * 0.6);
    }
    const [[startX, startY], [x, endY, width]] = [spans[0], spans.at(-1)];
    context.fillRect(startX, startY, 1.5, grid.cellHeight);
    context.fillRect(x + width - 1.5, endY, 1.5, grid.cellHeight);
  }
}

// A frame round some pixels, which shows on any colour.
function drawOutline(context, grid, { first, last }) {
  const spans = [...grid.spans(first, last)];
  const isBlock = spans.every(([x, , width]) => x === spans[0][0] && width === spans[0][2]);
  const height = (isBlock ? spans.length - 1 : 0) * grid.rowHeight + grid.cellHeight;
  context.beginPath();
  for (const [x, y, width] of isBlock ? [spans[0]] : spans) {
    context.roundRect(x + 1, y + 1, Math.max(width - 2, 1), Math.max(height - 2, 1), 3);
  }
  for (const [lineWidth, strokeStyle] of [[4, "#000"], [2, "#fff"]]) {
    Object.assign(context, { lineWidth, strokeStyle }).stroke();
  }
}

export function draw(canvas, grid, levels, matrix, segments, outlined) {
  const scale = window.devicePixelRatio;
  canvas.width = Math.round(grid.width * scale);
  canvas.height = Math.round(grid.height * scale);
  canvas.style.width = grid.isPanel ? `${grid.width}px` : "";
  canvas.style.height = `${grid.height}px`;
  const context = canvas.getContext("2d");
  drawPixels(context, grid, levels, matrix, scale);
  context.scale(scale, scale);
  if (!grid.isLine) drawSegments(context, grid, segments);
  if (outlined) drawOutline(context, grid, outlined);
}
