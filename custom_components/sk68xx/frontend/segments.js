// Which pixels a segment has, and which segment a tap means. `count` is the strip's length, since on
// a ring a segment may run past the last pixel and go on from the first.

export const lengthOf = ({ first, last }, count) => ((last - first + count) % count) + 1;

// Where a pixel of the strip lies along a segment, or undefined if it is outside.
export function placeIn(segment, index, count) {
  const place = (index - segment.first + count) % count;
  return index < count && place < lengthOf(segment, count) ? place : undefined;
}

export const contains = (segment, index, count) => placeIn(segment, index, count) !== undefined;

// Segments may cover each other, so further taps on the same ones take each in turn, and then none.
export class SegmentTaps {
  #lastTapped;

  // It takes and returns entity ids. `tapped` are the segments under the finger, the likeliest first.
  next(tapped, aimed) {
    const isAgain = tapped.join() === this.#lastTapped || tapped[0] === aimed;
    this.#lastTapped = tapped.join();
    return tapped[isAgain ? tapped.indexOf(aimed) + 1 : 0];
  }
}
