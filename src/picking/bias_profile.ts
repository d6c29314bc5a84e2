/**
 * The mix of picks in a case. Bugs sit where several things are unusual in the same way, so the
 * bias is chosen once for a whole case, not anew for each sample.
 * @module
 */
import { type Edge, type Wheel, wheelOf } from "./edges.ts";

/** The chances with which a case leaves uniform picks. */
export interface BiasProfile {
  /** Of an edge, and which kinds. */
  readonly edge: number;
  readonly edges: ReadonlyArray<Edge>;
  readonly wheel: Wheel;
  /** Of repeating an earlier sample, and whether always the latest. */
  readonly repeat: number;
  readonly latest: boolean;
  /** Whether a repeat starts only at a length or a branch, and so at the top of a subtree. */
  readonly twins: boolean;
  /** Of going on to repeat the sample that followed it, which copies whole subtrees. */
  readonly follow: number;
  /** Whether it goes on backwards from where it starts, which mirrors the list before it. */
  readonly mirrors: boolean;
  /** Of missing the repeated sample by a little. */
  readonly near: number;
  /** The direction in which repeats are sorted, or 0. */
  readonly slope: number;
  /** Whether choices keep to a subset of their branches. */
  readonly swarm: boolean;
}

/** Every field is written out, since spreading would give profiles different shapes, which is slow. */
const profile = (given: Partial<BiasProfile>): BiasProfile => ({
  edge: given.edge ?? 0,
  edges: given.edges ?? [],
  wheel: wheelOf(given.edge ?? 0, given.edges ?? []),
  repeat: given.repeat ?? 0,
  latest: given.latest ?? false,
  twins: given.twins ?? false,
  follow: given.follow ?? 0,
  mirrors: given.mirrors ?? false,
  near: given.near ?? 0,
  slope: given.slope ?? 0,
  swarm: given.swarm ?? false,
});

/** Uniform picks. */
export const plain: BiasProfile = profile({});

/** Uniform picks that the user asked for: unlike {@link plain}, this profile never changes. */
export const unbiased: BiasProfile = profile({});

const anyEdge: ReadonlyArray<Edge> = ["bound", "nearBound", "small", "power"];

/** The cases that are not plain take these in turn. */
export const profiles: ReadonlyArray<BiasProfile> = [
  profile({ edge: 1, edges: ["bound"] }),
  profile({ repeat: 0.7, follow: 1 }),
  profile({ edge: 0.9, edges: ["power"], swarm: true }),
  profile({ repeat: 0.98, latest: true, edge: 0.3, edges: anyEdge }),
  profile({ edge: 0.5, edges: anyEdge, swarm: true }),
  profile({ repeat: 0.8, near: 0.9 }),
  profile({ repeat: 1, latest: true, slope: 1 }),
  profile({ edge: 1, edges: ["small"] }),
  profile({ edge: 0.9, edges: ["bound"], swarm: true }),
  profile({ repeat: 0.3, follow: 0.7, swarm: true }),
  profile({ edge: 1, edges: ["power"] }),
  profile({ repeat: 1, latest: true, slope: -1 }),
  profile({ edge: 1, edges: ["bound", "bound", "bound", "nearBound", "small", "small"] }),
  profile({ repeat: 0.95, latest: true, near: 1 }),
  profile({ repeat: 0.9, latest: true, swarm: true }),
  profile({ repeat: 0.9, twins: true, follow: 1 }),
  profile({ edge: 0.95, edges: ["max"] }),
  profile({ repeat: 0.9, twins: true, follow: 1, near: 0.15 }),
  profile({ edge: 1, edges: ["power"], swarm: true }),
  profile({ repeat: 1, twins: true, follow: 1, mirrors: true }),
];

/** Of each five cases, two are plain and three have a profile. */
const ROTA = profiles.flatMap((_, round) => {
  const [a, b, c] = [0, 1, 2].map((seat) => profiles[(3 * round + seat) % profiles.length]);
  return [a, plain, b, plain, c];
});

/** Dividing by a constant is several times as fast as dividing by a `length`. */
const ROTA_LENGTH = ROTA.length;

/** The profile of the case at a place in a run. */
export const profileAt = (place: number): BiasProfile => ROTA[place % ROTA_LENGTH];

/** How many plain cases come before a place. */
export const plainBefore = (place: number): number => (2 * place + 2) / 5 | 0;

/** How long a case's collections are, and how deep its recursion goes. */
export type Size = "short" | "any" | "long";

/** Cases take these in turn. Their number is prime, so that each profile meets each size. */
const SIZES: ReadonlyArray<Size> = ["short", "any", "short", "long", "any", "short", "long"];
const SIZE_COUNT = SIZES.length;

/** The size of the case at a place in a run. */
export const sizeAt = (place: number): Size => SIZES[place % SIZE_COUNT];
