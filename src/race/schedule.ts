/**
 * A schedule is a list of switches, so Minimal is Effect's own order, and a long program costs no
 * more samples than a short one. A switch names its fiber by its line of forks, and its moment by a
 * place in the code, so it stays where it is while other switches and earlier work are deleted.
 *
 * The shrinker goes through the samples in order, which moves a switch both ways. First each is put
 * off for as long as the failure stays, and then often does the work of a later one too. Then the
 * deadline, which follows the list, draws them forward.
 * @module
 */
import type { Cursor } from "../tree/cursor.ts";
import { mix } from "../picking/dice.ts";
import { Decision, DecisionList, DecisionRecord } from "../decisions/decisions.ts";
import { LAST_PLACE, NO_PLACE } from "../decisions/trail.ts";
import type { Strand } from "./strand.ts";
import { pickTactic, type Tactic } from "./tactics.ts";

/** The most switches in one run, and the last step of a fiber at which one can come. */
const [MAX_SWITCHES, LAST_STEP] = [4096, 100_000_000];

/** The most steps by which the shrinker puts a switch off. */
const MAX_DELAY = 10_000;

/** As a family or a birth, stands for whichever fiber gets there first. */
const ANY = 0;

const lengths = new Decision(MAX_SWITCHES);

/** The step by which every switch comes. */
const deadlines = new Decision(LAST_STEP);

/** A switch holds a fiber back, just before one of its steps, until no other can run. */
const parts = {
  family: new Decision(2 ** 32),
  birth: new Decision(2 ** 32),
  /** It is due at this visit to this place. Every step counts as a visit to {@link NO_PLACE}. */
  place: new Decision(LAST_PLACE),
  visit: new Decision(LAST_STEP),
  /** It comes so many steps short of {@link MAX_DELAY} after that. */
  haste: new Decision(MAX_DELAY),
  /** How many of the fibers that are already held it goes on before. */
  overtakes: new Decision(MAX_SWITCHES),
};

type Switch = DecisionRecord<keyof typeof parts>;

/**
 * Asked before each step. To hold the fiber, it gives how many of the `held` ones that overtakes.
 * A fiber without company is never held, since nothing would happen meanwhile.
 */
export type Schedule = (strand: Strand, held: number, hasCompany: boolean) => number | undefined;

/**
 * The schedule that the tree has at `cursor`, or else a fresh one, which is written there. With
 * `isFinal`, each switch is recorded by its fiber and step, which mean the same in any build.
 */
export function scheduleAt(cursor: Cursor, isFinal: boolean): Schedule {
  const list = new DecisionList(cursor.next(), lengths);
  const deadline = deadlines.at(cursor.next(), LAST_STEP);
  if (list.fresh) return improvise(list, pickTactic(cursor.picker.dice));
  const switches: Array<Switch> = [];
  while (list.hasNext) switches.push(new DecisionRecord(list.next(), parts));
  if (isFinal) switches.forEach((one) => one.amend({ place: NO_PLACE, visit: LAST_STEP }));
  const takeDue = timetable(switches, deadline);
  return (strand, _held, hasCompany) => {
    const one = takeDue(strand, hasCompany);
    const { family, birth, steps } = strand;
    if (isFinal) one?.amend({ family, birth, visit: steps - 1, haste: MAX_DELAY });
    return one?.values.overtakes;
  };
}

function improvise(list: DecisionList, tactic: Tactic): Schedule {
  return (strand, held, hasCompany) => {
    if (!hasCompany || !list.hasNext || strand.steps >= LAST_STEP) return undefined;
    const overtakes = tactic(strand, held);
    if (overtakes === undefined) return undefined;
    const { family, birth, place, visit } = strand;
    const picked = { family, birth, place, visit, haste: MAX_DELAY, overtakes };
    return new DecisionRecord(list.next(), parts, picked).values.overtakes;
  };
}

/** Told of each step, gives the switch that comes there. Each comes only once. */
function timetable(
  switches: ReadonlyArray<Switch>,
  deadline: number,
): (strand: Strand, hasCompany: boolean) => Switch | undefined {
  const unused = new Set(switches);
  // With the birth in it, a thousand fibers that run the same code do not share one key.
  const byPlace = new Map<number, Array<Switch>>();
  for (const one of switches) {
    file(byPlace, mix(mix(one.values.place, one.values.visit), one.values.birth), one);
  }
  /** The switches whose place a fiber has passed, by that fiber and the step they come at. */
  const byStep = new Map<number, Array<Switch>>();
  return (strand, hasCompany) => {
    const { number, place, visit, steps } = strand;
    for (const moment of [mix(place, visit), mix(NO_PLACE, steps - 1)]) {
      for (const birth of [strand.birth, ANY]) {
        for (const one of byPlace.get(mix(moment, birth)) ?? []) {
          file(byStep, mix(number, steps + MAX_DELAY - one.values.haste), one);
        }
      }
    }
    if (!hasCompany) return undefined;
    for (const one of steps === deadline ? unused : byStep.get(mix(number, steps)) ?? []) {
      if (isFor(one, strand) && unused.delete(one)) return one;
    }
    return undefined;
  };
}

function file(index: Map<number, Array<Switch>>, key: number, one: Switch): void {
  if (index.has(key)) index.get(key)!.push(one);
  else index.set(key, [one]);
}

const isFor = ({ values: { family, birth } }: Switch, strand: Strand): boolean =>
  (family === ANY || family === strand.family) && (birth === ANY || birth === strand.birth);
