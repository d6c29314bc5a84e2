/**
 * Covers a small domain without repeats, although no case knows what the others picked. Each
 * enumerating case has a serial number, and its first samples are the digits of that number, in the
 * mixed radix of their ranges' sizes. If the sizes multiply to n, any n successive serial numbers
 * give all n combinations.
 * @module
 */
import { mix } from "./rng.ts";

/** The most combinations that are enumerated in the first 100 cases, and in later ones. */
export const [EARLY_LIMIT, LATE_LIMIT] = [100, 1024];

/** A prime above every size, so that multiplying by it shuffles the values of a digit. */
const SHUFFLE = 7919;

/** The digit of `serial` in a range of `size`, after earlier digits that had `combinations`. */
export function digitOf(serial: number, combinations: number, size: number): number {
  if (combinations === 1) return serial % size * SHUFFLE % size;
  const higher = serial / combinations | 0;
  // Adding a hash of the earlier digits keeps a later digit from staying the same for many cases.
  const shift = mix(combinations, serial - higher * combinations) >>> 12;
  return (higher % size * SHUFFLE + shift) % size;
}
