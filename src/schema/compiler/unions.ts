/** Choices: among the members of a union, and whether an optional part is there. @module */
import { choose } from "../../gen/choice.ts";
import { constant, type Gen, make } from "../../gen/core.ts";
import { sameAs } from "../../gen/runtime/inverse.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { ensuring } from "../../gen/runtime/step.ts";
import { FULL } from "../../picking/budget.ts";
import { branches } from "../../picking/picking.ts";
import type { Picking } from "../../picking/range.ts";
import type { Site } from "../site.ts";

/** A value of any of the members, of which there may be none. */
export function union<A>(members: ReadonlyArray<Gen<A>>, site: Site): Gen<A> {
  if (members.length === 0) return site.nothing("the schema allows no value");
  return members.length === 1 ? members[0] : choose(members, branches);
}

/**
 * A check warns of a filter that never gave a value. This turns that off, for a choice among ways
 * that we made up ourselves, of which it is normal that some lead nowhere.
 */
export const withoutWarnings = <A>(gen: Gen<A>): Gen<A> =>
  make((cursor) => {
    const budget = cursor.budget.first ?? cursor.budget;
    const { filterLog } = budget;
    budget.filterLog = undefined;
    return ensuring(() => parse(gen, cursor), { close: () => budget.filterLog = filterLog });
  }, sameAs(gen));

/** How many values in a row must have been rejected before other members than the first are picked. */
const PATIENCE = 8;

const afterRejections: Picking = {
  pick: (range, picker) => picker.budget.waste < PATIENCE ? 0 : picker.rng.int(0, range.max),
};

/** A value of the first member, or of any once a filter around it has rejected several. */
export const firstUntilRejected = <A>(members: ReadonlyArray<Gen<A>>): Gen<A> =>
  choose(members, afterRejections);

/** An optional part is left out where a recursive value has to end, and once a value is large. */
const presence: Picking = {
  repeats: "exact",
  pick(range, picker) {
    const { load, elements, waste } = picker.budget;
    const isLarge = (load > FULL || elements > 4 * FULL) && (waste === 0 || picker.rng.chance(0.8));
    return picker.isDeepEnough || isLarge ? 0 : branches.pick(range, picker);
  },
};

/** `absent`, or a value of `gen`. */
export const perhaps = <A>(absent: A, gen: Gen<A>): Gen<A> =>
  choose([constant(absent), gen], presence);
