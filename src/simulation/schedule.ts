/**
 * A schedule is a list of switches. So the empty list is Effect's own order, and a long program
 * needs no more samples than a short one. A switch names its fiber by the forks that led to it, and
 * its step by a place in the code, so it keeps its meaning when other switches and earlier work are
 * deleted.
 *
 * The shrinker lowers samples in order, and the layout uses that to move a switch both ways. First
 * each switch moves as late as the failure allows, where it often makes a later one unnecessary.
 * Then the deadline, which follows the list, moves the remaining ones as early as possible.
 * @module
 */
import type { Cursor } from "../tree/cursor.ts";
import { mix } from "../picking/rng.ts";
import { Decision, DecisionList, DecisionRecord } from "../decisions/decisions.ts";
import { LAST_PLACE, NO_PLACE } from "../decisions/position.ts";
import type { TrackedFiber } from "./tracked_fiber.ts";
import { pickTactic, type Tactic } from "./tactics.ts";

/** The most switches in one run, and the last step of a fiber at which one can come. */
const [MAX_SWITCHES, LAST_STEP] = [4096, 100_000_000];

/** The most steps by which the shrinker delays a switch. */
const MAX_DELAY = 10_000;

/** As an ancestry or a fork index, this matches whichever fiber gets there first. */
const ANY = 0;

const lengths = new Decision(MAX_SWITCHES);

/** The step by which every switch comes. */
const deadlines = new Decision(LAST_STEP);

/** The samples of a switch. It holds a fiber, just before one of its steps, until no other can run. */
const parts = {
  ancestry: new Decision(2 ** 32),
  forkIndex: new Decision(2 ** 32),
  /** It is due at this visit to this place. Every step counts as a visit to {@link NO_PLACE}. */
  place: new Decision(LAST_PLACE),
  visit: new Decision(LAST_STEP),
  /** It happens {@link MAX_DELAY} steps after it is due, less this many. */
  earliness: new Decision(MAX_DELAY),
  /** How many of the fibers that are already held resume after this one. */
  overtakes: new Decision(MAX_SWITCHES),
};

type Switch = DecisionRecord<keyof typeof parts>;

/**
 * Called before each step. It returns undefined to let the fiber run, or else how many of the
 * `held` fibers this one overtakes. Unless `othersMayRun`, holding a fiber would change nothing.
 * A fresh schedule picks by `tactic`, if that is given.
 */
export type Schedule = (
  tracked: TrackedFiber,
  held: number,
  othersMayRun: boolean,
  tactic: Tactic | undefined,
) => number | undefined;

/**
 * The schedule that the tree has at `cursor`, or else a fresh one, which is written there. With
 * `isFinal`, each switch is recorded by its fiber and step, which mean the same in any build.
 */
export function scheduleAt(cursor: Cursor, isFinal: boolean): Schedule {
  const list = new DecisionList(cursor.next(), lengths);
  const deadline = deadlines.at(cursor.next(), LAST_STEP);
  if (list.fresh) return pickAndRecord(list, pickTactic(cursor.picker.rng));
  const switches: Array<Switch> = [];
  while (list.hasNext) switches.push(new DecisionRecord(list.next(), parts));
  if (isFinal) switches.forEach((one) => one.amend({ place: NO_PLACE, visit: LAST_STEP }));
  const takeDue = dueSwitches(switches, deadline);
  return (tracked, _held, othersMayRun) => {
    const one = takeDue(tracked, othersMayRun);
    const { ancestry, forkIndex, steps } = tracked;
    if (isFinal) one?.amend({ ancestry, forkIndex, visit: steps - 1, earliness: MAX_DELAY });
    return one?.values.overtakes;
  };
}

function pickAndRecord(list: DecisionList, usual: Tactic): Schedule {
  return (tracked, held, othersMayRun, tactic = usual) => {
    if (!othersMayRun || !list.hasNext || tracked.steps >= LAST_STEP) return undefined;
    const overtakes = tactic(tracked, held);
    if (overtakes === undefined) return undefined;
    const { ancestry, forkIndex, place, visit } = tracked;
    const picked = { ancestry, forkIndex, place, visit, earliness: MAX_DELAY, overtakes };
    return new DecisionRecord(list.next(), parts, picked).values.overtakes;
  };
}

/** Makes a function that is called at each step and returns the switch due there, each only once. */
function dueSwitches(
  switches: ReadonlyArray<Switch>,
  deadline: number,
): (tracked: TrackedFiber, othersMayRun: boolean) => Switch | undefined {
  const unused = new Set(switches);
  // The key includes the fork index, so that many fibers which run the same code do not share it.
  const byPlace = new Map<number, Array<Switch>>();
  for (const one of switches) {
    addTo(byPlace, mix(mix(one.values.place, one.values.visit), one.values.forkIndex), one);
  }
  /** The switches whose place a fiber has passed, by that fiber and the step they come at. */
  const byStep = new Map<number, Array<Switch>>();
  return (tracked, othersMayRun) => {
    const { number, place, visit, steps } = tracked;
    for (const moment of [mix(place, visit), mix(NO_PLACE, steps - 1)]) {
      for (const forkIndex of [tracked.forkIndex, ANY]) {
        for (const one of byPlace.get(mix(moment, forkIndex)) ?? []) {
          addTo(byStep, mix(number, steps + MAX_DELAY - one.values.earliness), one);
        }
      }
    }
    if (!othersMayRun) return undefined;
    for (const one of steps === deadline ? unused : byStep.get(mix(number, steps)) ?? []) {
      if (isFor(one, tracked) && unused.delete(one)) return one;
    }
    return undefined;
  };
}

function addTo(index: Map<number, Array<Switch>>, key: number, one: Switch): void {
  if (index.has(key)) index.get(key)!.push(one);
  else index.set(key, [one]);
}

const isFor = ({ values: { ancestry, forkIndex } }: Switch, tracked: TrackedFiber): boolean =>
  (ancestry === ANY || ancestry === tracked.ancestry) &&
  (forkIndex === ANY || forkIndex === tracked.forkIndex);
