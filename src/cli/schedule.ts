/** Decides which test file a free worker runs, and how its time is split among the properties. @module */
import type { FuzzedProperty } from "./findings.ts";
import type { RunnerName } from "./runners.ts";

/** A test file. Times are in milliseconds. */
export interface TestFile {
  readonly path: string;
  readonly runner: RunnerName;
  readonly properties: Map<string, FuzzedProperty>;
  /** Whether it may have properties that are not known: it has not yet run to its end. */
  isUnexplored: boolean;
  /** Whether it is to be run no more. */
  isBroken: boolean;
  /** How long its last run took outside its properties. */
  overhead: number;
  /** The time that it has been given, with each job's divided by the file's weight at the time. */
  charged: number;
}

/** The next job of a worker. */
export interface Turn {
  readonly file: TestFile;
  readonly slices: Map<string, number>;
}

/** A property's weight halves after this much fuzzing without a new branch. */
const HALF_WEIGHT = 1000;

/** No weight falls below this, since a failure need not come with a new branch. */
const MIN_WEIGHT = 0.1;

/** The bounds of a job's length, unless starting the file is slow. */
const [MIN_JOB, MAX_JOB] = [2000, 60_000];

/** The share of time that a property should get, from 1 down. */
export const weightOf = ({ failure, isShrinking, spentSinceNew }: FuzzedProperty): number =>
  failure !== undefined || isShrinking
    ? 0
    : Math.max(MIN_WEIGHT, 1 / (1 + spentSinceNew / HALF_WEIGHT));

const totalWeight = ({ properties }: TestFile): number =>
  [...properties.values()].reduce((sum, property) => sum + weightOf(property), 0);

/** A file's first turn gets all that is left, or one that is slow to start would hardly be fuzzed. */
const timeFor = ({ charged, overhead }: TestFile, left: number): number =>
  charged === 0 && overhead < Infinity ? left : left - overhead;

/** Undefined if there is nothing to run, or too little time `left` of the `total` to start it. */
export function nextTurn(
  files: ReadonlyArray<TestFile>,
  left: number,
  total: number,
): Turn | undefined {
  const live = files.filter((file) => !file.isBroken && totalWeight(file) > 0);
  const [file] = live.filter((file) => timeFor(file, left) > 0).sort((a, b) =>
    a.charged - b.charged
  );
  if (file === undefined) return undefined;
  const weight = totalWeight(file);
  const available = timeFor(file, left);
  // A heavy file gets a longer job, so that the split holds even if each file runs only once.
  const share = weight / live.reduce((sum, other) => sum + totalWeight(other), 0);
  const wanted = Math.max(MIN_JOB, 5 * file.overhead, Math.min(share * total / 4, MAX_JOB));
  const isAlone = live.length === 1 && [...file.properties.values()].filter(weightOf).length === 1;
  const length = isAlone || available < 1.5 * wanted ? available : wanted;
  file.charged += length / weight;
  const slices = new Map<string, number>();
  for (const property of file.properties.values()) {
    slices.set(property.name, Math.min(length * weightOf(property) / weight, property.maxSlice));
  }
  return { file, slices };
}
