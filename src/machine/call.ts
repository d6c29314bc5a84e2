/** One use of a command. @module */
import type { RunningCase } from "../property/run/case.ts";
import { Misuse } from "../usage.ts";
import type { Cursor } from "../tree/cursor.ts";
import { quote } from "../value/escape.ts";
import { snapshot } from "../value/snapshot.ts";
import type { NamedCommand } from "./definition.ts";

/**
 * A step of a counterexample.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Machine, Property } from "@whittle/check";
 *
 * const broken = Machine.make({ initial: null, setup: () => null }).pipe(
 *   Machine.command("put", { input: Gen.int(), run: () => {}, check: () => false }),
 * );
 * const result = Effect.runSync(Property.check(Machine.sequential(broken)));
 * assert.ok(result._tag === "Falsified");
 * const steps: Array<Machine.Step> = [{ command: "put", input: 0 }];
 * assert.deepEqual(result.counterexample[0], steps);
 * ```
 */
export interface MachineStep {
  /** The command's name. */
  readonly command: string;
  /** As it was drawn; `undefined` for a command that takes none. */
  readonly input: unknown;
  /**
   * For an input that is a handle: the number, from 1, of the step that returned it. It is not
   * enumerable in a counterexample, and may be written in an example.
   */
  readonly outputOf?: number | undefined;
}

/** A command with its input and, once it has returned, its output. */
export class Call {
  hasReturned = false;
  output: unknown = undefined;
  /** For the report: the input and the output, before later steps could mutate them. */
  readonly shownInput: unknown;
  shownOutput: unknown = undefined;
  /** How many microtasks an async call in a branch waits before it begins. */
  microtasks = 0;

  constructor(
    readonly command: NamedCommand,
    readonly input: unknown,
    /** Where the command's Effect draws. */
    readonly cursor: Cursor,
    readonly t: RunningCase,
  ) {
    this.shownInput = this.keep(input);
  }

  /** Calls the command. The result may be a promise or an Effect. */
  begin(system: unknown): unknown {
    return this.command.run(system, this.input, this.t);
  }

  end(output: unknown): void {
    this.hasReturned = true;
    this.output = output;
    this.shownOutput = this.keep(output);
  }

  /** What the command's check says of the output, given the model from before the call. */
  check(model: unknown): unknown {
    return this.command.check?.(model, this.input, this.output);
  }

  /** The model after the call. */
  next(model: unknown): unknown {
    const { next, name } = this.command;
    const after = next === undefined ? model : next(model, this.input, this.output);
    if (!(after instanceof Promise)) return after;
    throw new Misuse(`The next of ${quote(name)} returned a promise, but a model is plain data`);
  }

  private keep(value: unknown): unknown {
    return this.t.witness?.copies ? snapshot(value) : value;
  }
}
