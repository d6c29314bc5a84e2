/** Properties, and the rule by which a predicate passes. @module */
import { isPromiseLike } from "effect/Predicate";
import type { Pure } from "../../../gen/runtime/pure.ts";
import { expectFunction, refuse } from "../../../usage.ts";
import type { Random } from "../../random.ts";
import { tuple } from "../arbitraries/collections.ts";
import { type Arbitrary, type Sources, toGen, type Value } from "../arbitrary.ts";
import {
  type GlobalAsyncPropertyHookFunction,
  PreconditionFailure,
  type PredicateExecutionContext,
  readConfigureGlobal,
  type Verdict,
} from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { stringify } from "../stringify.ts";

/** Discards the case unless `condition` holds. */
export function pre(condition: boolean): asserts condition {
  if (!condition) throw new PreconditionFailure();
}

type Result<IsAsync extends boolean, T> = IsAsync extends true ? Promise<T> : T;

/** A property of the arguments `Ts`. */
export interface IRawProperty<Ts, IsAsync extends boolean = boolean> {
  isAsync(): IsAsync;
  generate(random: Random, runId?: number): Value<Ts>;
  shrink(value: Value<Ts>): Stream<Value<Ts>>;
  run(values: Ts, context?: PredicateExecutionContext): Result<IsAsync, Verdict>;
  runBeforeEach(): Result<IsAsync, void>;
  runAfterEach(): Result<IsAsync, void>;
}

/** A synchronous property. */
export type IProperty<Ts> = IRawProperty<Ts, false>;

/** An asynchronous property. */
export type IAsyncProperty<Ts> = IRawProperty<Ts, true>;

/** A property, as fast-check 5 names it. */
export type Property<Ts> = IRawProperty<Ts>;

/** A hook. It gets the one that it replaces, which is at first the global one. */
export type PropertyHookFunction = (previous: () => void) => void;

/** A hook that may be asynchronous. */
export type AsyncPropertyHookFunction = (previous: GlobalAsyncPropertyHookFunction) => unknown;

/** A synchronous property, with hooks around each case. */
export interface IPropertyWithHooks<Ts> extends IProperty<Ts> {
  beforeEach(hook: PropertyHookFunction): IPropertyWithHooks<Ts>;
  afterEach(hook: PropertyHookFunction): IPropertyWithHooks<Ts>;
}

/** An asynchronous property, with hooks around each case. */
export interface IAsyncPropertyWithHooks<Ts> extends IAsyncProperty<Ts> {
  beforeEach(hook: AsyncPropertyHookFunction): IAsyncPropertyWithHooks<Ts>;
  afterEach(hook: AsyncPropertyHookFunction): IAsyncPropertyWithHooks<Ts>;
}

/** As in fast-check, only `true` and `undefined` pass. */
const judge = (result: unknown): Verdict =>
  result === true || result === undefined
    ? null
    : { error: new Error(`Property failed by returning ${stringify(result)}`) };

/** The verdict on a case that threw. */
export const judgeError = (error: unknown): Verdict =>
  PreconditionFailure.isFailure(error) ? error : { error };

type Hook = () => unknown;

/** What `property` and `asyncProperty` make. */
export class ForAll {
  readonly gens: Array<Pure<unknown>>;
  readonly hooks: { beforeEach?: Hook | undefined; afterEach?: Hook | undefined };
  readonly values: Arbitrary<Array<unknown>>;
  private readonly predicate: (...values: Array<unknown>) => unknown;
  /**
   * fast-check 5 passes a context after the values, and 3 and 4 pass nothing. A predicate gets it
   * only if it has a parameter for it, and names the one field that it has.
   */
  private readonly takesContext: boolean;

  constructor(where: string, args: Array<unknown>, private readonly waits: boolean) {
    this.predicate = args.at(-1) as never;
    expectFunction(where, "the last argument", this.predicate);
    if (args.length < 2) refuse(where, "the arbitraries", "at least one", []);
    this.gens = args.slice(0, -1).map((source) => toGen(where, source as Pure<unknown>));
    this.values = tuple(...this.gens);
    this.takesContext = this.predicate.length === args.length &&
      /\bsignal\b/.test(String(this.predicate));
    const { beforeEach, afterEach, asyncBeforeEach, asyncAfterEach } = readConfigureGlobal();
    if (!waits && (asyncBeforeEach ?? asyncAfterEach)) {
      refuse(where, "the global hooks", "synchronous", asyncBeforeEach ?? asyncAfterEach);
    }
    this.hooks = {
      beforeEach: asyncBeforeEach ?? beforeEach,
      afterEach: asyncAfterEach ?? afterEach,
    };
  }

  isAsync(): boolean {
    return this.waits;
  }
  generate(random: Random, runId?: number): Value<Array<unknown>> {
    return this.values.generate(random, runId);
  }
  shrink({ value_, context }: Value<Array<unknown>>): Stream<Value<Array<unknown>>> {
    return this.values.shrink(value_, context);
  }
  run(values: Array<unknown>, context: PredicateExecutionContext = {}): Verdict | Promise<Verdict> {
    const { predicate } = this;
    try {
      const result = this.takesContext ? predicate(...values, context) : predicate(...values);
      return isPromiseLike(result)
        ? Promise.resolve(result).then(judge, judgeError)
        : judge(result);
    } catch (error) {
      return judgeError(error);
    }
  }
  runBeforeEach(): unknown {
    return this.hooks.beforeEach?.();
  }
  runAfterEach(): unknown {
    return this.hooks.afterEach?.();
  }
  beforeEach(hook: (previous: Hook) => unknown): this {
    return this.replace("beforeEach", hook);
  }
  afterEach(hook: (previous: Hook) => unknown): this {
    return this.replace("afterEach", hook);
  }

  private replace(name: keyof ForAll["hooks"], hook: (previous: Hook) => unknown): this {
    expectFunction(name, "the hook", hook);
    const previous = this.hooks[name] ?? (() => {});
    this.hooks[name] = () => hook(previous);
    return this;
  }
}

type Arguments = [unknown, ...Array<unknown>];
type Holds = boolean | void;

/** Holds if the predicate does for all values. As in fast-check 5, it may be asynchronous. */
export function property<Ts extends Arguments>(
  ...args: [...sources: Sources<Ts>, predicate: (...values: Ts) => Holds | Promise<Holds>]
): IPropertyWithHooks<Ts>;
export function property<Ts extends Arguments>(
  ...args: [
    ...sources: Sources<Ts>,
    predicate: NoInfer<(...values: [...Ts, PredicateExecutionContext]) => Holds | Promise<Holds>>,
  ]
): IPropertyWithHooks<Ts>;
export function property(...args: Array<unknown>): unknown {
  const isAsync = Object.prototype.toString.call(args.at(-1)) === "[object AsyncFunction]";
  return new ForAll("fc.property", args, isAsync);
}

/** Holds if the asynchronous predicate does for all values. */
export function asyncProperty<Ts extends Arguments>(
  ...args: [...sources: Sources<Ts>, predicate: (...values: Ts) => Holds | Promise<Holds>]
): IAsyncPropertyWithHooks<Ts> {
  return new ForAll("fc.asyncProperty", args, true) as never;
}
