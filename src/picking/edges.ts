/** The unusual integers of a range, at which bugs are common. @module */
import { type Edge, EDGES } from "./bias_profile.ts";
import { type Range, valueAtRank } from "./range.ts";
import type { Rng } from "./rng.ts";

/** For each kind, how many random bits make a key, which chooses among its values. */
const KEY_BITS: Readonly<Record<Edge, number>> = {
  simplest: 1,
  bound: 5,
  max: 1,
  nearBound: 1,
  unit: 3,
  small: 8,
  power: 11,
  round: 11,
  magnitude: 9,
};

/** How many bits a safe integer from 0 up takes. */
const widthOf = (n: number): number =>
  n < 2 ** 32 ? 32 - Math.clz32(n) : 64 - Math.clz32(n / 2 ** 32);

/** So many integers from `first` upwards. The count is a power of two, which is fast to pick from. */
type Stretch = readonly [first: number, count: number];

/** Stretches of positive integers. One that is listed several times is picked more often. */
class Stretches {
  private readonly sorted: ReadonlyArray<Stretch>;
  /** For each width in bits, the index of the first stretch that is at least as wide. */
  private readonly starts = new Int32Array(57);

  constructor(stretches: ReadonlyArray<Stretch>) {
    this.sorted = stretches.toSorted((a, b) => a[0] - b[0]);
    this.sorted.forEach(([first], i) => this.starts.fill(i + 1, widthOf(first) + 1));
  }

  /** A stretch at one of these distances from `centre`. If the range allows, one in four is below. */
  around(centre: number, range: Range, key: number, keyBits: number): Stretch {
    const min = range.min - centre, max = range.max - centre;
    const sign = min < 0 && (max <= 0 || (key & 3) === 0) ? -1 : 1;
    const low = Math.max(sign > 0 ? min : -max, 0), high = sign > 0 ? max : -min;
    const start = this.starts[widthOf(low)], end = this.starts[widthOf(high) + 1];
    if (start === end) return [centre + sign * high, 1];
    const stretch = this.sorted[start + (key * (end - start) >> keyBits)];
    return [sign > 0 ? centre + stretch[0] : centre - stretch[0] - stretch[1] + 1, stretch[1]];
  }
}

const upTo = (count: number): Array<number> => [...Array(count).keys()];

/** Each power of two up to the next. Most numbers in real use have at most 16 bits. */
const magnitudes = new Stretches(
  upTo(53).flatMap((exponent) =>
    Array(exponent < 3 ? 1 : exponent < 16 ? 6 : 2).fill([2 ** exponent, 2 ** exponent])
  ),
);

/** The widths of machine integers, and of the usual buffers. */
const COMMON_WIDTHS = [7, 8, 8, 10, 12, 15, 16, 16, 20, 24, 31, 32, 53];

const powers = new Stretches(
  [...upTo(54).slice(3), ...COMMON_WIDTHS, ...COMMON_WIDTHS].flatMap((width) =>
    [0, 0, -1, 1].map((step): Stretch => [2 ** width + step, 1])
  ),
);

/** A minute, an hour, a day, a week, a month and a year, in seconds. */
const SECONDS = [60, 3600, 86_400, 604_800, 2_592_000, 31_536_000];

const ROUND_NUMBERS = [
  ...upTo(15).flatMap((i) =>
    // Thousands are where units and separators change.
    [1, 1, ...(i % 3 === 2 ? [1, 1, 1, 1] : []), ...(i < 3 ? [1.5, 2, 5] : [])]
      .map((digit) => digit * 10 ** (i + 1))
  ),
  ...[12, 24, 90, 360, 365, 31_557_600_000],
  ...[1, 1, 2, 2, 3, 4].map((power) => 1024 ** power),
  ...SECONDS.flatMap((unit) => [unit, ...[1, 1, 1, 2].map((n) => n * unit * 1000)]),
];

/** Code that rounds goes wrong on a whole stretch below a unit: 999,500 bytes become "1000 kB". */
const rounds = new Stretches(ROUND_NUMBERS.flatMap((round): Array<Stretch> => {
  const [near, far] = [2048, 64].map((part) => 2 ** Math.max(widthOf(round / part) - 1, 0));
  const [exact, below] = [[round, 1] as const, [round - 1, 1] as const];
  return [exact, exact, exact, below, below, [round - near, near], [round - far, far], [
    round + 1,
    near,
  ]];
}));

const UNITS = [-1, -1, -1, -1, 0, 0, 1, 1];

/** The edge values of one kind that `key` stands for. They may lie outside the range. */
function stretchOf(edge: Edge, range: Range, key: number): Stretch {
  const { min, max, origin } = range;
  // A narrow range has few such values, and would get the same ones again and again.
  const isSized = edge === "magnitude" || edge === "round" || edge === "power";
  if (isSized && max - min < 256 && key & 12) return [min, 2 ** widthOf(max - min)];
  switch (edge) {
    case "magnitude":
      return magnitudes.around(origin, range, key, KEY_BITS[edge]);
    case "round":
      return rounds.around(0, range, key, KEY_BITS[edge]);
    case "power":
      return powers.around(0, range, key, KEY_BITS[edge]);
    case "simplest":
      return [origin, 1];
    case "max":
      return [max, 1];
    case "bound":
      return [key < 2 ? origin : key & 1 ? min : max, 1];
    case "nearBound":
      return key & 1 ? [min + 1, 2] : [max - 2, 2];
    case "unit":
      return [origin + (origin > min ? UNITS[key & 7] : key & 1), 1];
    case "small":
      return [valueAtRank(range, key < 64 ? key : key % 9), 1];
  }
}

/** Multiplying by it mixes the bits of a word, most of which have chosen nothing yet. */
const SCRAMBLE = 0x2c1b3c6d;

/** 31 random bits that hardly depend on the key. */
function scrambled(bits: number): number {
  const product = Math.imul(bits, SCRAMBLE);
  return (product ^ product >>> 15) >>> 1;
}

/**
 * An edge value of the given kind, which may lie outside the range. The highest of the random `bits`
 * choose a stretch of values, and the others a place in it.
 */
export function edgeOf(edge: Edge, range: Range, bits: number, rng: Rng): number {
  const stretch = stretchOf(edge, range, bits >>> 32 - KEY_BITS[edge]);
  const count = stretch[1];
  return stretch[0] +
    (count > 2 ** 31 ? Math.floor(count * rng.fineFraction()) : scrambled(bits) & count - 1);
}

/** How many edge values a range gives before it keeps them. Many ranges serve only one case. */
const KEEP_AFTER = 4096;

/**
 * An edge value in the range, of the kind that `kinds` has for the lowest six of the random `bits`,
 * or else a uniform integer. A range that is used much keeps its stretches, because looking one up is
 * several times as fast as working it out.
 */
export function edgeOrUniform(kinds: Int8Array, range: Range, bits: number, rng: Rng): number {
  const kind = kinds[bits & 63], kept = range.keptEdges;
  const at = kind >= 0 && kept !== undefined ? entryOf(kept, kind, bits) : -1;
  return at >= 0 ? valueAt(kept!, at, bits) : workOut(kind, range, bits, rng);
}

/** Fills `values` from `start` on, as {@link edgeOrUniform} would. Its own loop is much faster. */
export function fillWithEdges(
  values: Array<number>,
  start: number,
  kinds: Int8Array,
  range: Range,
  rng: Rng,
): void {
  const kept = range.keptEdges;
  for (let i = start; i < values.length; i++) {
    const bits = rng.bits(), kind = kinds[bits & 63];
    const at = kind >= 0 && kept !== undefined ? entryOf(kept, kind, bits) : -1;
    values[i] = at >= 0 ? valueAt(kept!, at, bits) : workOut(kind, range, bits, rng);
  }
}

/** The position in the table of the stretch that `bits` choose, or -1 if it is not kept. */
function entryOf(kept: Int32Array, kind: number, bits: number): number {
  const at = (kept[kind] >> 5) + (bits >>> kept[kind] << 1) | 0;
  return kept[at + 1] >= 0 ? at : -1;
}

const valueAt = (kept: Int32Array, at: number, bits: number): number =>
  kept[at] + (scrambled(bits) & kept[at + 1]) | 0;

function workOut(kind: number, range: Range, bits: number, rng: Rng): number {
  if (kind >= 0) {
    if (++range.edgeCount === KEEP_AFTER) range.keptEdges = tableOf(range);
    const value = edgeOf(EDGES[kind], range, bits, rng);
    if (value >= range.min && value <= range.max) return value;
  }
  return rng.int(range.min, range.max);
}

/**
 * For each kind, the position of its entries times 32, plus the shift that turns random bits into a
 * key. Then for each key, the first value of its stretch and the count less one. That is -1 unless
 * the whole stretch lies in the range and has 32-bit values.
 */
function tableOf(range: Range): Int32Array {
  const [min, max] = [Math.max(range.min, -(2 ** 31)), Math.min(range.max, 2 ** 31 - 1)];
  const table = EDGES.map(() => 0);
  EDGES.forEach((edge, kind) => {
    table[kind] = table.length << 5 | 32 - KEY_BITS[edge];
    for (const key of upTo(1 << KEY_BITS[edge])) {
      const [first, count] = stretchOf(edge, range, key);
      table.push(first, first >= min && first + count - 1 <= max ? count - 1 : -1);
    }
  });
  return new Int32Array(table);
}
