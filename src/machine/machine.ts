/** The description of a stateful system: a model, commands and invariants. @module */
import * as Effect from "effect/Effect";
import { dual } from "effect/Function";
import { type Pipeable, pipeArguments } from "effect/Pipeable";
import type { Result as Outcome } from "effect/Result";
import type { Scope } from "effect/Scope";
import { expectGen } from "../gen/runtime/parse.ts";
import { WatchedFilter } from "../gen/runtime/filter_log.ts";
import type { Case } from "../property/run/case.ts";
import type { Property } from "../property/api/property.ts";
import type { Sampler } from "../gen/runtime/sampler.ts";
import { expectFunction, expectName, expectOptions, refuse } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { Assertion } from "./assertion.ts";
import type { Definition, Invariant, NamedCommand } from "./definition.ts";

/**
 * A `System` under test, with a `Model` of what it should do. It needs the services `R`.
 *
 * @example
 * ```ts
 * import { Machine, Property } from "@whittle/check";
 *
 * const log: Machine.Machine<number, Array<string>> = Machine.make({
 *   initial: 0,
 *   setup: (): Array<string> => [],
 * }).pipe(Machine.command("add", { run: (lines) => lines.push("x"), next: (count) => count + 1 }));
 * Property.assertSync(Machine.sequential(log));
 * ```
 */
export interface Machine<in out Model, in out System, out R = never> extends Pipeable {
  /** Private: the definition. */
  readonly "~whittle/Machine": (model: Model, system: System) => readonly [Model, System, R];
}

/** What a result stands for, once a promise has been awaited and an Effect has been run. */
type Output<Result> = Result extends Effect.Effect<infer A, unknown, unknown> ? A
  : Result extends PromiseLike<infer A> ? Output<A>
  : Result;

/** The services that a result needs, beyond those that each case has. */
type Needs<Result> = 0 extends 1 & Result ? never
  : Result extends Effect.Effect<unknown, unknown, infer R> ? Exclude<R, Sampler | Scope>
  : Result extends Property<infer R> ? R
  : Result extends PromiseLike<infer A> ? Needs<A>
  : never;

/** What a check may return. */
type Verdict = boolean | void | Outcome<unknown, unknown> | Property;

/**
 * The options of {@link make}. `setup` and `teardown` may return a promise or an Effect.
 *
 * @example
 * ```ts
 * import { Machine, Property } from "@whittle/check";
 *
 * const options: Machine.Options<number, Set<number>, void> = {
 *   initial: 0,
 *   setup: () => new Set(),
 *   teardown: (set) => set.clear(),
 * };
 * const size = Machine.command(Machine.make(options), "size", {
 *   run: (set) => set.size,
 *   check: (model, _input, size) => size === model,
 * });
 * Property.assertSync(Machine.sequential(size), { runs: 10 });
 * ```
 */
export interface Options<Model, Made, Ended> {
  /** The model of a new system. Each case gets its own copy of plain data. */
  readonly initial: Model;
  /** Makes a new system, for each case and each shrink run. */
  readonly setup: () => Made;
  /** Runs at the end of each case: also on a failure, a timeout or an interruption. */
  readonly teardown?: ((system: Output<Made>) => Ended) | undefined;
}

/**
 * The parts of a command. Write `input` before `run`, and `run` before the rest, for inference.
 *
 * @example
 * ```ts
 * import { Gen, Machine, Property } from "@whittle/check";
 *
 * const push: Machine.Command<number, Array<string>, string, number> = {
 *   input: Gen.word(),
 *   run: (words, word) => words.push(word),
 *   check: (count, _word, length) => length === count + 1,
 *   next: (count) => count + 1,
 * };
 * const list = Machine.make({ initial: 0, setup: (): Array<string> => [] });
 * Property.assertSync(Machine.sequential(Machine.command(list, "push", push)), { runs: 10 });
 * ```
 */
export interface Command<Model, System, Input, Result, R = never, Returned = Result> {
  /** Whether the command may run now. Always, by default. */
  readonly when?: ((model: Model) => boolean) | undefined;
  /** How often it is picked, against the others; 1 by default. At 0 it never runs. */
  readonly weight?: number | undefined;
  /** A generator of the input, or a function that makes one from the model. */
  readonly input?:
    | Effect.Effect<Input, unknown, R | Sampler>
    | ((model: Model) => Effect.Effect<Input, unknown, R | Sampler>)
    | undefined;
  // TypeScript types an inline `Effect.fn(...)` only after it has fixed `Result` as unknown for the
  // parameters of `check`. `Returned` is fixed later, so it still tells the services.
  /** Acts on the system. It returns the output, or a promise or an Effect of it. */
  readonly run:
    | ((system: System, input: NoInfer<Input>, t: Case) => Result)
    | ((system: System, input: NoInfer<Input>, t: Case) => Returned);
  /** Fails as a property's body does, but must not be async. It sees the model before the step. */
  readonly check?:
    | ((model: Model, input: NoInfer<Input>, output: Output<NoInfer<Result>>) => Verdict)
    | undefined;
  /** The model after the step. By default, the same. */
  readonly next?:
    | ((model: Model, input: NoInfer<Input>, output: Output<NoInfer<Result>>) => Model)
    | undefined;
}

const toMachine = <M>(definition: Definition): M =>
  ({
    "~whittle/Machine": definition,
    pipe() {
      return pipeArguments(this, arguments);
    },
  }) as M;

/** Refuses anything that is not a machine. */
export function definitionOf(where: string, machine: unknown): Definition {
  return Object(machine)["~whittle/Machine"] ??
    refuse(where, "the first argument", "a machine", machine);
}

/** Refuses a `function*` too: nothing would run its body. */
function expectCallback(where: string, name: string, value: unknown): void {
  expectFunction(where, name, value);
  if (Object.prototype.toString.call(value).includes("Generator")) {
    refuse(where, name, "a function that is not a function* (wrap one in Effect.fn)", value);
  }
}

function expectNewName(where: string, name: unknown, taken: ReadonlyArray<{ name: string }>): void {
  expectName(where, name);
  if (taken.some((other) => other.name === name)) refuse(where, "name", "a new one", name);
}

function toInput(where: string, input: unknown): NamedCommand["input"] {
  if (input === undefined) return undefined;
  if (Effect.isEffect(input)) return () => input;
  if (typeof input !== "function") {
    refuse(where, "input", "a generator, or a function that makes one", input);
  }
  return (model) => {
    const gen = input(model);
    expectGen(where, "the result of input", gen);
    return gen;
  };
}

/**
 * A machine with no commands yet. An Effect that any of its parts returns may use a `Scope`, which
 * closes at the end of the case.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Machine, Property } from "@whittle/check";
 *
 * let open = 0;
 * const machine = Machine.make({ initial: null, setup: () => open++, teardown: () => open-- });
 * Property.assertSync(Machine.sequential(Machine.command(machine, "idle", { run: () => {} })));
 * assert.equal(open, 0);
 * ```
 */
export function make<Model, Made, Ended = void>(
  options: Options<Model, Made, Ended>,
): Machine<Model, Output<Made>, Needs<Made> | Needs<Ended>> {
  expectOptions("Machine.make", options, ["initial", "setup", "teardown"]);
  const { initial, setup, teardown } = options as Options<unknown, unknown, unknown>;
  expectCallback("Machine.make", "setup", setup);
  if (teardown !== undefined) expectCallback("Machine.make", "teardown", teardown);
  return toMachine({ initial, setup, teardown, commands: [], invariants: [] });
}

/**
 * Adds a command. A failure shrinks towards the commands that were added first.
 *
 * @example
 * ```ts
 * import { Gen, Machine, Property } from "@whittle/check";
 *
 * const stack = Machine.make({ initial: [] as number[], setup: (): number[] => [] }).pipe(
 *   Machine.command("push", {
 *     input: () => Gen.int(),
 *     run: (system, input) => system.push(input),
 *     next: (model, input) => [...model, input],
 *   }),
 *   Machine.command("pop", {
 *     when: (model) => model.length > 0,
 *     run: (system) => system.pop(),
 *     check: (model, _input, output) => output === model.at(-1),
 *     next: (model) => model.slice(0, -1),
 *   }),
 * );
 * Property.assertSync(Machine.sequential(stack));
 * ```
 */
export const command: {
  <Model, System, Result, Input = undefined, R2 = never, Returned = Result>(
    name: string,
    parts: Command<NoInfer<Model>, NoInfer<System>, Input, Result, R2, Returned>,
  ): <R>(
    self: Machine<Model, System, R>,
  ) => Machine<Model, System, R | Exclude<R2, Sampler | Scope> | Needs<Result> | Needs<Returned>>;
  <Model, System, R, Result, Input = undefined, R2 = never, Returned = Result>(
    self: Machine<Model, System, R>,
    name: string,
    parts: Command<NoInfer<Model>, NoInfer<System>, Input, Result, R2, Returned>,
  ): Machine<Model, System, R | Exclude<R2, Sampler | Scope> | Needs<Result> | Needs<Returned>>;
} = dual(3, (self: unknown, name: string, parts: Command<unknown, unknown, unknown, unknown>) => {
  const definition = definitionOf("Machine.command", self);
  expectNewName("Machine.command", name, definition.commands);
  const where = `Machine.command ${quote(name)}`;
  expectOptions(where, parts, ["when", "weight", "input", "run", "check", "next"]);
  const { when, weight = 1, input, run, check, next } = parts;
  expectCallback(where, "run", run);
  for (const [part, value] of Object.entries({ when, check, next })) {
    if (value !== undefined) expectCallback(where, part, value);
  }
  if (!Number.isFinite(weight) || weight < 0) refuse(where, "weight", "a number from 0", weight);
  const assertion = new Assertion(`check of ${quote(name)}`);
  const guard = when && new WatchedFilter(where);
  const added: NamedCommand = {
    name,
    when,
    weight,
    input: toInput(where, input),
    run,
    check,
    next,
    assertion,
    guard,
    title: `The command ${quote(name)}`,
  };
  return toMachine({ ...definition, commands: [...definition.commands, added] });
});

/**
 * Adds a claim that must hold after `setup` and after each step. It fails as a property's body
 * does, and may return a promise or an Effect.
 *
 * @example
 * ```ts
 * import { Machine, Property } from "@whittle/check";
 *
 * const log = Machine.make({ initial: 0, setup: (): string[] => [] }).pipe(
 *   Machine.command("add", { run: (lines) => lines.push("x"), next: (count) => count + 1 }),
 *   Machine.invariant("no line is lost", (count, lines) => lines.length === count),
 * );
 * Property.assertSync(Machine.sequential(log));
 * ```
 */
export const invariant: {
  <Model, System, Result>(
    name: string,
    holds: (model: NoInfer<Model>, system: NoInfer<System>) => Result,
  ): <R>(self: Machine<Model, System, R>) => Machine<Model, System, R | Needs<Result>>;
  <Model, System, R, Result>(
    self: Machine<Model, System, R>,
    name: string,
    holds: (model: Model, system: System) => Result,
  ): Machine<Model, System, R | Needs<Result>>;
} = dual(3, (self: unknown, name: string, holds: Invariant["holds"]) => {
  const definition = definitionOf("Machine.invariant", self);
  expectNewName("Machine.invariant", name, definition.invariants);
  expectCallback(`Machine.invariant ${quote(name)}`, "the claim", holds);
  const added: Invariant = { name, holds, assertion: new Assertion(`invariant ${quote(name)}`) };
  return toMachine({ ...definition, invariants: [...definition.invariants, added] });
});
