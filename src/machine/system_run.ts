/** The life of one system, from `setup` to `teardown`. @module */
import * as Effect from "effect/Effect";
import { andThen, Paused, type Step } from "../gen/runtime/step.ts";
import { definitionOf } from "../property/api/property.ts";
import type { RunningCase } from "../property/run/case.ts";
import { isAwaitable } from "../property/run/case_fibers.ts";
import { Misuse } from "../usage.ts";
import { indent } from "../report/text.ts";
import type { Cursor } from "../tree/cursor.ts";
import { makeKeyOf } from "../value/key.ts";
import { print } from "../value/print.ts";
import { snapshot } from "../value/snapshot.ts";
import type { CallSource, DrawState } from "./chooser.ts";
import type { Definition } from "./definition.ts";
import { bracket, type Coroutine, start } from "./coroutine.ts";
import { CallLog } from "./call_log.ts";
import { below, isRunnable, perform } from "./results.ts";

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
export class SystemRun implements DrawState {
  model: unknown;
  system: unknown = undefined;
  hasStepped = false;
  /** Whether a command has returned a promise. */
  isAsync = false;
  /** Whether a failure now would be that of a check or an invariant. */
  isJudging = false;
  inputs: DrawState["inputs"] = undefined;
  preferred: DrawState["preferred"] = undefined;
  /** The calls that {@link steps} has begun, if the case is recorded. */
  readonly log: CallLog | undefined;

  /** `setupCursor` is where `setup`, invariants and `teardown` draw, apart from the calls. */
  constructor(
    private readonly definition: Definition,
    readonly t: RunningCase,
    private readonly setupCursor: Cursor,
  ) {
    this.model = freshModel(definition);
    this.log = t.witness && new CallLog();
  }

  /** Adds `entry` to the counterexample, and the model to the report. */
  report(entry: object, title: string): void {
    this.t.witness?.add(entry);
    this.t.attach({ title, text: () => indent(print(this.model)) });
  }

  /** Sets the system up, runs `body`, and tears it down. */
  around(body: Coroutine): Step<unknown> {
    const { setup, teardown } = this.definition;
    const use = (system: unknown): Step<unknown> => (this.system = system, start(body));
    const made = start(perform(setup(), this.setupCursor));
    const step = teardown
      ? bracket(made, use, (system) => start(perform(teardown(system), this.setupCursor)))
      : andThen(made, use);
    return step instanceof Paused ? new Paused(Effect.scoped(step.rest)) : step;
  }

  /** Runs a list of calls. Each is drawn from the model, is checked against it, and updates it. */
  *steps(calls: CallSource): Coroutine {
    const hasInvariants = this.definition.invariants.length > 0;
    try {
      if (hasInvariants) yield* this.expectInvariants(this.model);
      while (calls.remaining > 0) {
        this.isJudging = false;
        const drawn = calls.draw(this);
        const call = calls.keep(drawn instanceof Paused ? yield drawn.rest : drawn, this);
        if (call === undefined) continue;
        this.hasStepped = true;
        this.log?.add(call);
        // This is `perform`, written out: a coroutine for each step would cost as much as the step.
        let result = call.begin(this.system);
        if (isAwaitable(result)) {
          this.isAsync = true;
          result = yield Promise.resolve(result);
        }
        call.end(isRunnable(result) ? yield below(call.cursor, result) : result);
        this.isJudging = true;
        const { assertion } = call.command, answer = call.check(this.model);
        if (definitionOf(answer)) yield* assertion.expect(answer, this.t, call.cursor);
        else assertion.expectNow(answer, this.t);
        this.model = call.next(this.model);
        if (hasInvariants) yield* this.expectInvariants(this.model);
      }
      this.isJudging = false;
    } finally {
      calls.end();
    }
  }

  /** Fails unless every invariant holds between `model` and the system. */
  *expectInvariants(model: unknown): Coroutine {
    for (const { holds, assertion } of this.definition.invariants) {
      const result = holds(model, this.system);
      if (Object(result) === result) yield* assertion.expect(result, this.t, this.setupCursor);
      else assertion.expectNow(result, this.t);
    }
  }
}
