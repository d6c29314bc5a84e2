/** The unusual integers of a range, at which bugs gather. @module */
import { type Range, valueAtRank } from "./range.ts";

const EDGES = ["bound", "max", "nearBound", "small", "power"] as const;

/** A kind of unusual integer. */
export type Edge = typeof EDGES[number];

/** Each kind has 2^11 tickets, of which its likelier values hold more. */
const TICKET_BITS = 11;
const TICKETS = 1 << TICKET_BITS;

/** How many edges of a range are worked out before they are kept. Many ranges serve one case. */
const KEEP_AFTER = 1024;

/** For each value of six random bits, the first ticket of a kind of edge, or -1 for none. */
export type Wheel = ReadonlyArray<number>;

/** The wheel that stops at one of `edges` with the given chance. */
export const wheelOf = (chance: number, edges: ReadonlyArray<Edge>): Wheel =>
  Array.from(
    { length: 64 },
    (_, at) => at < 64 * chance ? EDGES.indexOf(edges[at % edges.length]) * TICKETS : -1,
  );

/** The edge that 32 random bits give, if any. Looking it up is twice as fast as finding it. */
export function spin(wheel: Wheel, range: Range, bits: number): number | undefined {
  const first = wheel[bits & 63];
  if (first < 0) return undefined;
  const ticket = first + (bits >>> 32 - TICKET_BITS);
  return range.edges?.[ticket] ?? workOut(range, ticket);
}

function workOut(range: Range, ticket: number): number | undefined {
  const value = edgeOf(EDGES[ticket >> TICKET_BITS], range, ticket % TICKETS);
  if (value < range.min || value > range.max) return undefined;
  if (range.edges !== undefined) range.edges[ticket] = value;
  else if (++range.spins > KEEP_AFTER) range.edges = Array(EDGES.length * TICKETS).fill(undefined);
  return value;
}

/** The result may be out of range. */
function edgeOf(edge: Edge, range: Range, ticket: number): number {
  const { min, max } = range;
  switch (edge) {
    case "max":
      return max;
    case "bound":
      return ticket < 0.1 * TICKETS ? range.origin : ticket & 1 ? min : max;
    case "nearBound":
      return ticket & 2 ? min + 1 + (ticket & 1) : max - 1 - (ticket & 1);
    case "small":
      return valueAtRank(range, ticket < 512 ? ticket >> 1 : ticket % 9);
    case "power":
      return nearPower(range, ticket);
  }
}

/** The widths of machine integers, and of the usual buffers. */
const COMMON_EXPONENTS = [7, 8, 8, 10, 12, 15, 16, 16, 20, 24, 31, 32];
const POWERS = Array.from({ length: 54 }, (_, exponent) => 2 ** exponent);
const NEIGHBOURS = [0, 0, -1, 1];

/** The ticket's bits give the sign (2), the neighbour (2), whether common (1) and the exponent. */
function nearPower({ min, max }: Range, ticket: number): number {
  const negative = min < 0 && (max <= 0 || (ticket & 3) === 0);
  const largest = negative ? -min : max;
  const top = largest < 2 ** 32 ? 32 - Math.clz32(largest) : 64 - Math.clz32(largest / 2 ** 32);
  const among = (count: number): number => (ticket >> 5) * count >> TICKET_BITS - 5;
  const common = ticket & 16 ? COMMON_EXPONENTS[(ticket >> 5) % COMMON_EXPONENTS.length] : top;
  const exponent = common < top ? common : (top >> 2) + among(top - (top >> 2));
  const value = POWERS[exponent] + NEIGHBOURS[ticket >> 2 & 3];
  return negative ? 0 - value : value;
}
