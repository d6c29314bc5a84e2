/**
 * The mix of picks in a case. Many bugs need several values that are unusual in the same way, so
 * the bias is chosen once for a whole case, not anew for each sample.
 * @module
 */
import { rotationOf } from "./rotation.ts";

/** The kinds of unusual number. */
export const EDGES = [
  /** The value that shrinking ends at. */
  "simplest",
  /** One of the bounds, or now and then the simplest value. */
  "bound",
  "max",
  "nearBound",
  /** 0, 1 or -1. */
  "unit",
  "small",
  /** A power of two, or its neighbour. */
  "power",
  /** A round decimal or a unit of time, or a number close to one. */
  "round",
  /** Any number, with each order of magnitude about as likely as any other. */
  "magnitude",
] as const;

/** One of {@link EDGES}. */
export type Edge = typeof EDGES[number];

/** How long a case's collections are, and how deep its recursion goes. */
export type Size = "short" | "any" | "long";

/** The ways in which a case departs from uniform picks. Each number is a probability. */
export interface BiasProfile {
  /** That a number is an edge value. */
  readonly edge: number;
  /** For each value of six random bits, the kind of edge value to pick, if any. */
  readonly edgeAt: ReadonlyArray<Edge | undefined>;
  /**
   * The same for integers, as indexes of {@link EDGES}, or -1. A profile without edge values may have
   * this table too, and then uses it for ranges as wide as a machine integer. Their bounds say
   * nothing about what the code expects, and uniform picks all have nine digits or more.
   */
  readonly integerEdges: Int8Array | undefined;
  /** That a sample, which may be a length or a branch, is the simplest of its range. */
  readonly simplest: number;
  /** That a sample repeats an earlier one. */
  readonly repeat: number;
  /** Whether it is always the latest sample that is repeated, which makes a run. */
  readonly latest: boolean;
  /** The direction in which a run is sorted, or 0. */
  readonly slope: number;
  /** That a repeat goes on with the sample that followed its source. */
  readonly follow: number;
  /** Whether a repeat is of a whole value, such as an array or a document. See variants.ts. */
  readonly subtrees: boolean;
  /** Whether a repeat goes on backwards from where it starts, which mirrors the list before it. */
  readonly mirrors: boolean;
  /** That a repeated sample is changed. */
  readonly vary: number;
  /** That such a change gives a related value, such as the negation, and not a neighbour. */
  readonly related: number;
  /** Whether choices keep to a subset of their branches, as in swarm testing. */
  readonly swarm: boolean;
  /** Whether the first samples from small ranges are enumerated. See enumeration.ts. */
  readonly enumerates: boolean;
  /** Whether the pattern needs long collections in order to show. */
  readonly needsRoom: boolean;
}

type Given = Partial<Omit<BiasProfile, "edgeAt" | "integerEdges">> & {
  readonly edges?: ReadonlyArray<Edge>;
  /** The probability of an everyday number in a wide range, in a profile without `edges`. */
  readonly wide?: number;
};

const mixed: ReadonlyArray<Edge> = ["bound", "nearBound", "small", "power", "magnitude", "round"];
const everyday: ReadonlyArray<Edge> = ["small", "magnitude", "magnitude", "round"];
const inWideRanges: ReadonlyArray<Edge> = [
  ...Array(5).fill(["magnitude", "round"]).flat(),
  "simplest",
];

const tableOf = (edges: ReadonlyArray<Edge>, share: number): Array<Edge | undefined> =>
  Array.from({ length: 64 }, (_, i) => i < 64 * share ? edges[i % edges.length] : undefined);

/** Every field is written out, because objects of one shape are faster to read. */
function profile({ edges = [], edge = edges.length > 0 ? 1 : 0, ...given }: Given): BiasProfile {
  const edgeAt = tableOf(edges, edge);
  const forIntegers = edge > 0
    ? edgeAt
    : given.wide
    ? tableOf(inWideRanges, given.wide)
    : undefined;
  return {
    edge,
    edgeAt,
    integerEdges: forIntegers && Int8Array.from(forIntegers, (kind) => EDGES.indexOf(kind!)),
    simplest: given.simplest ?? 0,
    repeat: given.repeat ?? 0,
    latest: given.latest ?? false,
    slope: given.slope ?? 0,
    follow: given.follow ?? 0,
    subtrees: given.subtrees ?? false,
    mirrors: given.mirrors ?? false,
    vary: given.vary ?? 0,
    related: given.related ?? 0,
    swarm: given.swarm ?? false,
    enumerates: given.enumerates ?? true,
    needsRoom: given.needsRoom ?? false,
  };
}

/** A profile that enumeration would spoil, because it needs all of a case's samples to agree. */
const strict = (given: Given): BiasProfile => profile({ ...given, enumerates: false });

/** Uniform picks. */
export const plain: BiasProfile = profile({});

/** Uniform picks that the user asked for. Unlike {@link plain}, this profile is never replaced. */
export const unbiased: BiasProfile = profile({});

/** Each profile, with the number of cases that it gets in every 100. */
const SHARES: ReadonlyArray<readonly [number, BiasProfile]> = [
  [2, profile({ simplest: 0.4 })],
  [17, plain],
  [9, profile({ wide: 1 })],

  [1, strict({ simplest: 1 })],
  [2, strict({ simplest: 0.4, edges: everyday })],
  [1, strict({ edges: ["simplest"] })],
  [3, strict({ edges: ["bound"] })],
  [2, strict({ edges: ["bound"], edge: 0.95, swarm: true })],
  [1, strict({ edges: ["bound", "bound", "nearBound", "small"] })],
  [4, strict({ edges: ["bound", "unit"] })],
  [1, strict({ edges: ["max"], edge: 0.95 })],

  [2, profile({ edges: ["small", "small", "unit"] })],
  [5, profile({ edges: ["power"] })],
  [4, profile({ edges: ["power"], edge: 0.95, swarm: true })],
  [4, profile({ edges: ["magnitude"] })],
  [3, profile({ edges: ["magnitude", "round", "unit"], swarm: true })],
  [6, profile({ edges: ["round"] })],
  [2, profile({ edges: mixed, edge: 0.8, swarm: true })],

  [3, profile({ repeat: 0.5, follow: 0.9 })],
  [3, profile({ repeat: 0.9, vary: 0.9 })],
  [3, profile({ repeat: 0.9, vary: 0.9, related: 1, edges: everyday, edge: 0.7 })],
  [2, strict({ repeat: 1, subtrees: true })],
  [4, strict({ repeat: 1, subtrees: true, vary: 0.12, related: 0.4 })],
  [2, profile({ repeat: 1, subtrees: true, vary: 0.3, related: 0.4, edges: ["small", "unit"] })],
  [2, strict({ repeat: 1, follow: 1, mirrors: true, wide: 0.8 })],

  [2, strict({ repeat: 0.98, latest: true, edges: mixed, edge: 0.3 })],
  [2, profile({ repeat: 0.9, latest: true, swarm: true, wide: 1 })],
  [3, profile({ repeat: 0.95, latest: true, vary: 1 })],
  [2, profile({ repeat: 1, latest: true, slope: 1, needsRoom: true, wide: 1 })],
  [1, profile({ repeat: 1, latest: true, slope: 1, vary: 0.2, needsRoom: true, wide: 1 })],
  [2, strict({ repeat: 1, latest: true, slope: -1, needsRoom: true, wide: 1 })],
];

/** What is fixed for the cases at one position of the cycle. */
export interface Slot {
  readonly profile: BiasProfile;
  /** Its number among the cases of the cycle that share an evenly spread sequence of picks. */
  readonly rank: number;
  /** How many earlier cases of the cycle enumerate. */
  readonly enumerated: number;
}

/** The length of the cycle, which is that of a default run, so that each run has every profile. */
export const CYCLE = 100;

const turns = rotationOf(SHARES);

/** The turns of some profiles, in the order of {@link SHARES}. */
const turnsWhere = (isChosen: (profile: BiasProfile) => boolean) =>
  SHARES.flatMap(([, profile]) => turns.filter(({ item }) => item === profile && isChosen(item)));

/** Whether no integer of a case is a repeat of the one before it. */
const isIndependent = ({ repeat, subtrees, mirrors }: BiasProfile): boolean =>
  repeat === 0 || subtrees || mirrors;

/**
 * Cases with uniform picks share one evenly spread sequence, and those with edge values another.
 * Only a stretch without gaps is evenly spread. So the cases that are uniform even in a wide range
 * stand together, and so do those whose picks are independent.
 */
const sequences = [
  [
    ...turnsWhere((one) => !one.integerEdges && !isIndependent(one)),
    ...turnsWhere((one) => !one.integerEdges && isIndependent(one)),
    ...turnsWhere((one) => !!one.integerEdges && one.edge === 0 && isIndependent(one)),
    ...turnsWhere((one) => !!one.integerEdges && one.edge === 0 && !isIndependent(one)),
  ],
  turnsWhere(({ edge }) => edge > 0),
];

const enumeratingBefore = (position: number): number =>
  turns.slice(0, position).filter(({ item }) => item.enumerates).length;

/** The cycle that cases go through. */
export const SLOTS: ReadonlyArray<Slot> = turns.map((turn, position) => {
  const rank = sequences.find((one) => one.includes(turn))!.indexOf(turn);
  return { profile: turn.item, rank, enumerated: enumeratingBefore(position) };
});

/** How many cases of a cycle enumerate. It is prime, so that each profile meets each value. */
export const ENUMERATING: number = enumeratingBefore(CYCLE);

/** Cases take these in turn. Their number is prime, so that each profile meets each size. */
const SIZES: ReadonlyArray<Size> = ["short", "any", "short", "long", "any", "short", "long"];

/** Dividing by a constant is several times as fast as dividing by a `length`. */
const SIZE_COUNT = SIZES.length;

/** The first cases are short, so that an easy bug is met on an input that needs little shrinking. */
export const SHORT_CASES = 16;

/** The size of case `index`, which is at `place` in the cycles. */
export function sizeAt(index: number, place: number, { needsRoom }: BiasProfile): Size {
  const size = index < SHORT_CASES ? "short" : SIZES[place % SIZE_COUNT];
  return needsRoom && size === "short" ? "any" : size;
}
