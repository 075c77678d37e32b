// Picks how a light's pixels are laid out on the canvas. A Grid and a Shape both have:
//
//   count, room, width, height   The pixels, the width on offer, and the canvas in CSS pixels
//   isLine                       Whether segments can be named under their pixels
//   description, keysHint        What a screen reader says of the canvas, and of the brush's keys
//   indexAt(x, y)                The pixel that a tap means, if any
//   along(from, to)              The pixels under a stroke
//   step(index, key)             Where a key moves the brush, or undefined for other keys
//   draw(canvas, levels, matrix, segments, outlined)

import { Grid } from "./grid.js";
import { Shape } from "./shape.js";

const formOf = ({ pixel_count, width, points }) => JSON.stringify([pixel_count, width, points]);

export const haveSameGeometry = (layout, other) => formOf(layout) === formOf(other);

// Besides the card's options, `mostHeight` keeps a panel or a shape lower than usual.
export function geometryOf(layout, room, options, hasSegments) {
  return layout.points ? new Shape(layout.points, room, options.mostHeight) : new Grid(layout, room, options, hasSegments);
}
