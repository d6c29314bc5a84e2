/** A machine whose commands run at the same time. @module */
import * as Effect from "effect/Effect";
import { MAX_LENGTH } from "../../gen/collections/collections.ts";
import { finish, Paused } from "../../gen/runtime/step.ts";
import { skipped } from "../../property/run/outcome.ts";
import { makeProperty, type Property } from "../../property/api/property.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { statedLengths } from "../../picking/picking.ts";
import { makeRange, type Picking, type Range } from "../../picking/range.ts";
import { expectInteger, expectOptions } from "../../usage.ts";
import { explore } from "../../race/explore.ts";
import { Branches } from "./branches.ts";
import type { Call } from "../call.ts";
import { CallList, type CallSource, Chooser } from "../chooser.ts";
import { GivenCalls, refuseExample, takeGiven } from "../given_calls.ts";
import type { RunningCase } from "../../property/run/case.ts";
import { Conflicts } from "./conflicts.ts";
import { definitionOf, type Machine } from "../machine.ts";
import type { Coroutine } from "../coroutine.ts";
import { SystemRun } from "../system_run.ts";
import { parallelEntry } from "../call_log.ts";

/**
 * The options of {@link parallel}.
 *
 * @example
 * ```ts
 * import { Machine, Property } from "@whittle/check";
 *
 * const tickets = Machine.make({ initial: 0, setup: () => ({ next: 0 }) }).pipe(
 *   Machine.command("take", {
 *     run: (counter) => counter.next++,
 *     check: (next, _input, ticket) => ticket === next,
 *     next: (next) => next + 1,
 *   }),
 * );
 * const crowded: Machine.ParallelOptions = { branches: 3, maxLength: 2 };
 * await Property.assert(Machine.parallel(tickets, crowded), { runs: 10 });
 * ```
 */
export interface ParallelOptions {
  /** How many branches run at once, from 2 to 16; 2 by default. */
  readonly branches?: number | undefined;
  /** The most steps in a branch, up to 100; 5 by default. */
  readonly maxLength?: number | undefined;
  /** The most steps before the branches; 10 by default. */
  readonly maxPrefixLength?: number | undefined;
}

/**
 * How many calls with a `when` a fresh branch may have. They are all drawn from one model, so with
 * no limit, a machine whose `when`s are narrow would have nearly every case discarded.
 */
const GUARDED_CALLS = [0, 1, 1, 1, 2, Infinity];

/** Many races are between two like calls, so the branches of this share of cases pick the same. */
const LIKE_BRANCHES = 0.15;

/** A counterexample that was given as an example. */
interface Given {
  readonly prefix: unknown;
  readonly branches: ReadonlyArray<unknown>;
}

function givenSteps(t: RunningCase): Given | undefined {
  const given = takeGiven(t);
  if (given === undefined) return undefined;
  const { prefix = [], branches } = Object(given.value);
  return Array.isArray(branches)
    ? { prefix, branches }
    : refuseExample("the form { prefix, branches }", given.value);
}

/** Some races need a new system, in which a cache is still empty or a flag is not yet set. */
const prefixLengths: Picking = {
  ...statedLengths,
  pick: (range, picker) => picker.rng.chance(0.3) ? 0 : statedLengths.pick(range, picker),
};

/** Long branches give more chances of a race. */
const branchLengths: Picking = {
  pick: ({ max }, { rng }) => rng.chance(0.7) ? max : rng.int(Math.ceil(max / 2), max),
};

/**
 * The property that the system is linearizable. After a sequential prefix, branches of steps run on
 * concurrent fibers, under the schedules of `Race.explore`, and some sequential order must explain
 * their outputs. `counterexample[0]` is `{ prefix, branches }`, the steps that began.
 *
 * Branches draw from the model as the prefix left it. A case that no order explains is discarded if
 * an order was cut off by a false `when`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import * as Ref from "effect/Ref";
 * import { Machine, Property } from "@whittle/check";
 *
 * const tickets = Machine.make({ initial: 0, setup: () => Ref.make(0) }).pipe(
 *   Machine.command("take", {
 *     run: (ref) => Effect.tap(Ref.get(ref), (n) => Ref.set(ref, n + 1)),
 *     check: (model, _input, output) => output === model,
 *     next: (model) => model + 1,
 *   }),
 * );
 * await assert.rejects(Property.assert(Machine.parallel(tickets), { seed: 1 }), /No order/);
 * ```
 */
export function parallel<Model, System, R>(
  machine: Machine<Model, System, R>,
  options: ParallelOptions = {},
): Property<R> {
  const where = "Machine.parallel";
  const definition = definitionOf(where, machine);
  const chooser = new Chooser(where, definition);
  expectOptions(where, options, ["branches", "maxLength", "maxPrefixLength"]);
  const { branches: width = 2, maxLength = 5, maxPrefixLength = 10 } = options;
  expectInteger(where, "branches", width, 2, 16);
  expectInteger(where, "maxLength", maxLength, 1, 100);
  expectInteger(where, "maxPrefixLength", maxPrefixLength, 0, MAX_LENGTH);
  const prefixCounts = makeRange(0, maxPrefixLength, prefixLengths);
  const branchCounts = makeRange(0, maxLength, branchLengths);

  const commands = definition.commands.filter(({ weight }) => weight > 0);

  function* drawBranch(
    calls: CallSource,
    list: Cursor,
    run: SystemRun,
    conflicts: Conflicts | undefined,
  ): Coroutine<Array<Call>> {
    const { t, model, hasStepped, inputs } = run;
    let guardsLeft = list.supply === "picked" ? list.picker.rng.among(GUARDED_CALLS) : Infinity;
    const branch: Array<Call> = [];
    while (calls.remaining > 0) {
      const last = branch.at(-1)?.command;
      const preferred = conflicts?.after(last, calls.remaining === 1, list.picker.rng);
      const state = { t, model, hasStepped, inputs, preferred, avoidsGuards: guardsLeft === 0 };
      const drawn = calls.draw(state);
      const call = calls.keep(drawn instanceof Paused ? yield drawn.rest : drawn, state);
      if (call !== undefined) branch.push(call);
      if (call?.command.when) guardsLeft--;
    }
    return branch;
  }

  function* steps(
    run: SystemRun,
    prefix: Cursor,
    rest: Cursor,
    branches: Branches,
    given: Given | undefined,
  ): Coroutine {
    const callsAt = (list: Cursor, counts: Range, steps: unknown): CallSource =>
      given
        ? new GivenCalls(steps, definition, list, run.log!.calls)
        : new CallList(chooser, list, counts);
    const isFresh = prefix.supply === "picked" && rest.supply === "picked";
    const conflicts = isFresh ? new Conflicts(commands, run.model, prefix.picker.rng) : undefined;
    [run.inputs, run.preferred] = [conflicts?.inputs, conflicts?.prefix];
    if (conflicts?.inputs) prefix.picker.repeatBy(conflicts.inputs);
    yield* run.steps(callsAt(prefix, prefixCounts, given?.prefix));
    const pickAlike = isFresh && rest.picker.rng.chance(LIKE_BRANCHES);
    const lists: Array<Array<Call>> = [];
    while (lists.length < (given?.branches.length ?? width)) {
      if (pickAlike) rest.picker.moveTo(0);
      const list = rest.next();
      const calls = callsAt(list, branchCounts, given?.branches[lists.length]);
      lists.push(yield* drawBranch(calls, list, run, conflicts));
    }
    yield branches.check(lists);
  }

  return makeProperty((t) => {
    if (t.shouldSkip()) return skipped;
    const [prefix, rest] = [t.cursor.next(), t.cursor.next()];
    const run = new SystemRun(definition, t, t.cursor.next());
    const given = givenSteps(t);
    const branches = new Branches(run, given?.branches.length ?? width);
    if (run.log) {
      run.report(parallelEntry(run.log, branches.logs), "Model before the branches");
    }
    // All of it is explored, so that the fibers which `setup` forks take part too.
    const whole = Effect.suspend(() =>
      finish(run.around(steps(run, prefix, rest, branches, given)))
    );
    return new Paused(Effect.catchCause(explore(whole), (cause) => branches.conclude(cause)));
  });
}
