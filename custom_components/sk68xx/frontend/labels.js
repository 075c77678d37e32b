// The segments' names: under their pixels where they fit, otherwise in a legend.

import { lengthOf } from "./segments.js";

const COLORS = ["#29b6f6", "#ffb300", "#66bb6a", "#ec407a", "#ab7df6", "#26a69a", "#ff7043"];
const NARROWEST_LABEL = 46;
// A name under its pixels may take two lines, at about 7 pixels a letter.
const WIDTH_PER_LETTER = 3.5;
const MOST_LANES = 4;

// Longest first, so that the one that wins an overlap is drawn last.
// A transparent one comes before others of its length, since they would be out of a tap's reach.
export function ranked(segments, count) {
  return segments
    .map((segment, index) => ({ ...segment, color: COLORS[index % COLORS.length] }))
    .sort((a, b) => lengthOf(b, count) - lengthOf(a, count) || b.transparent - a.transparent);
}

function label(segment, name, open) {
  const button = document.createElement("button");
  button.title = `${name} (${segment.first}–${segment.last})`;
  button.textContent = button.ariaLabel = name;
  button.dataset.entity = segment.entity_id;
  button.style.setProperty("--segment-color", segment.color);
  button.addEventListener("click", () => open(segment.entity_id));
  return button;
}

export function makeLabels(grid, segments, nameOf, open) {
  const [bars, legend, laneEnds] = [[], [], []];
  for (const segment of [...segments].sort((a, b) => a.first - b.first)) {
    const name = nameOf(segment.entity_id);
    const width = (lengthOf(segment, grid.count) / grid.count) * grid.width;
    const free = laneEnds.findIndex((end) => end < segment.first);
    const lane = free < 0 ? laneEnds.length : free;
    const hasBar = grid.isLine && lane < MOST_LANES;
    const isNamed = hasBar && width >= Math.max(NARROWEST_LABEL, name.length * WIDTH_PER_LETTER);
    if (hasBar) {
      laneEnds[lane] = segment.last;
      const bar = label(segment, name, open);
      if (!isNamed) {
        // It is too narrow to tap or for its name, so the legend has this segment's button.
        Object.assign(bar, { inert: true, ariaHidden: true }).replaceChildren();
      }
      bar.style.gridRow = lane + 1;
      bar.style.marginLeft = `${segment.first * grid.cellWidth}px`;
      bar.style.width = `${Math.max(width - 2, 2)}px`;
      bars.push(bar);
    }
    if (!isNamed) legend.push(label(segment, name, open));
  }
  return { bars, legend };
}
