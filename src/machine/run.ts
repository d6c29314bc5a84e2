/** The life of one system, from `setup` to `teardown`. @module */
import * as Effect from "effect/Effect";
import { andThen, Paused, type Step } from "../gen/runtime/step.ts";
import type { RunningCase } from "../property/run/case.ts";
import { isAwaitable } from "../property/run/case_fibers.ts";
import { Misuse } from "../property/run/verdict.ts";
import { indent } from "../report/text.ts";
import type { Cursor } from "../tree/cursor.ts";
import { makeKeyOf } from "../value/key.ts";
import { print } from "../value/print.ts";
import { snapshot } from "../value/snapshot.ts";
import type { CallList } from "./chooser.ts";
import type { Definition } from "./machine.ts";
import { bracket, type Routine, start } from "./routine.ts";
import { Transcript } from "./transcript.ts";
import { below, isRunnable, perform } from "./work.ts";

const keyOf = makeKeyOf();
const initialKeys = new WeakMap<Definition, string>();

/** A copy of the initial model. What cannot be copied is shared, so it must not have changed. */
function freshModel(definition: Definition): unknown {
  const key = keyOf(definition.initial);
  if (key !== (initialKeys.get(definition) ?? key)) {
    throw new Misuse(
      "A command changed an instance in the machine's initial model, which all cases share; " +
        "make next return a new model, or use plain data",
    );
  }
  initialKeys.set(definition, key);
  return snapshot(definition.initial);
}

/** A system, and its model as the calls so far have left it. */
export class Run {
  model: unknown;
  system: unknown = undefined;
  hasStepped = false;
  /** The calls that {@link steps} has begun. A search keeps none. */
  readonly transcript: Transcript | undefined;

  /** `aside` is where `setup`, invariants and `teardown` draw, apart from the calls. */
  constructor(
    private readonly definition: Definition,
    readonly t: RunningCase,
    private readonly aside: Cursor,
  ) {
    this.model = freshModel(definition);
    this.transcript = t.witness && new Transcript();
  }

  /** Adds `entry` to the counterexample, and the model to the report. */
  report(entry: object, title: string): void {
    this.t.witness?.add(entry);
    this.t.attach({ title, text: () => indent(print(this.model)) });
  }

  /** Sets the system up, runs `body`, and tears it down. */
  around(body: Routine): Step<unknown> {
    const { setup, teardown } = this.definition;
    const use = (system: unknown): Step<unknown> => (this.system = system, start(body));
    const made = start(perform(setup(), this.aside));
    const step = teardown
      ? bracket(made, use, (system) => start(perform(teardown(system), this.aside)))
      : andThen(made, use);
    return step instanceof Paused ? new Paused(Effect.scoped(step.rest)) : step;
  }

  /** Runs a list of calls. Each is drawn from the model, checked against it, and moves it on. */
  *steps(calls: CallList): Routine {
    const hasInvariants = this.definition.invariants.length > 0;
    try {
      if (hasInvariants) yield* this.expectInvariants(this.model);
      while (calls.hasNext) {
        const drawn = calls.draw(this);
        const call = calls.keep(drawn instanceof Paused ? yield drawn.rest : drawn, this);
        if (call === undefined) continue;
        this.hasStepped = true;
        this.transcript?.add(call);
        // This is `perform`, written out: a routine for each step would cost as much as the step.
        let result = call.begin(this.system);
        if (isAwaitable(result)) result = yield Promise.resolve(result);
        call.end(isRunnable(result) ? yield below(call.cursor, result) : result);
        call.command.claim.expect(call.check(this.model));
        this.model = call.next(this.model);
        if (hasInvariants) yield* this.expectInvariants(this.model);
      }
    } finally {
      calls.end();
    }
  }

  /** Fails unless every invariant holds between `model` and the system. */
  *expectInvariants(model: unknown): Routine {
    for (const { holds, claim } of this.definition.invariants) {
      const result = holds(model, this.system);
      claim.expect(typeof result === "object" ? yield* perform(result, this.aside) : result);
    }
  }
}
