/** Arrays to be filled by index, on the paths that run for every case. @module */

const BLANK = [...Array(256)];

/**
 * An array of `count` places for any value. `new Array(count)` starts as one of small integers, and
 * converting it when another value comes costs more than drawing that value. A literal is faster
 * still than a copy.
 */
export function slots<A>(count: number): Array<A> {
  const _ = BLANK[0];
  if (count === 0) return [];
  if (count === 1) return [_];
  if (count === 2) return [_, _];
  if (count === 3) return [_, _, _];
  if (count === 4) return [_, _, _, _];
  return count <= BLANK.length ? BLANK.slice(0, count) : new Array(count);
}
