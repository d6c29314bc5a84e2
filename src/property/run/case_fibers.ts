/** Runs the Effects of a case, on a fiber that has the case's services. @module */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import { isPromiseLike } from "effect/Predicate";
import * as Random from "effect/Random";
import * as Scheduler from "effect/Scheduler";
import { Paused } from "../../gen/runtime/step.ts";
import { Places, Sampler, watchForks } from "../../gen/runtime/sampler.ts";
import type { AnyFiber } from "../../effect_runtime/scheduling/fibers.ts";
import { CheckingScheduler } from "../../effect_runtime/fiber_checks.ts";
import { unsupportedFiber } from "../guard/other_effect.ts";
import { caseOf, type RunningCase } from "./case.ts";
import { type CaseFiber, type FiberPolicy, FibersOfCase } from "./fibers_of_case.ts";
import { type Environment, within } from "./environment.ts";
import { type Outcome, passed } from "./outcome.ts";
import { definitionOf, drawAndCall } from "../api/property.ts";
import { randomFromTree } from "./random.ts";
import { judgeResult, refusedBySync } from "./verdict.ts";

type Settling = Effect.Effect<Outcome, unknown, unknown>;

const passing = Effect.succeed(passed);

/** Whether a result stands for more work. */
export const isWork = (result: unknown): boolean =>
  typeof result === "object" && result !== null &&
  (result instanceof Promise || Effect.isEffect(result) || result instanceof Paused ||
    isPromiseLike(result) || definitionOf(result) !== undefined);

/** Whether work can be awaited with no fiber. */
export const isAwaitable = (work: unknown): work is PromiseLike<unknown> =>
  typeof work === "object" && work !== null &&
  (work instanceof Promise ||
    (typeof (work as PromiseLike<unknown>).then === "function" && !Effect.isEffect(work)));

/** Ends the check of a fiber that cannot be supervised. */
function refuseFiber(fiber: AnyFiber): void {
  const t = caseOf(fiber);
  if (t !== undefined) t.fibers!.misuse ??= unsupportedFiber();
}

/** Forks the cases of one check. */
export class CaseFibers {
  private readonly context: Context.Context<never>;

  /** With `sync`, a body must not return a promise or an Effect. */
  constructor(
    outer: Context.Context<never>,
    scheduler: Scheduler.Scheduler,
    private readonly sync: boolean,
    private readonly policy: FiberPolicy<RunningCase>,
  ) {
    this.context = watchForks(outer).pipe(
      Context.add(Scheduler.Scheduler, new CheckingScheduler(scheduler, refuseFiber)),
      Context.add(Random.Random, randomFromTree(Context.get(outer, Random.Random))),
    );
  }

  /** What is known of the fibers of `t`. */
  of(t: RunningCase): FibersOfCase<RunningCase> {
    return t.fibers ??= new FibersOfCase(t, this.policy);
  }

  /** Runs `work` to its end, inside `environment` if one is given. */
  fork(t: RunningCase, work: unknown, environment?: Environment): CaseFiber {
    const fibers = this.of(t);
    fibers.root = undefined;
    const settling = this.proceed(t, work);
    const whole = environment ? within(environment, t, settling) : settling;
    const context = Context.addUnsafe(this.context, Sampler.key, new Places(t, t, fibers));
    return Effect.runForkWith(context)(whole as Effect.Effect<Outcome, unknown>);
  }

  private settle(t: RunningCase, result: unknown): Settling {
    if (result === true || result === undefined) return passing;
    return isWork(result) ? this.proceed(t, result) : Effect.succeed(judgeResult(result));
  }

  private proceed(t: RunningCase, work: unknown): Settling {
    if (!Effect.isEffect(work)) return this.proceedWithOther(t, work);
    if (this.sync) return Effect.succeed(refusedBySync("an Effect"));
    // A tagged error is an Effect too, but one that `Effect.flip` gives is only a value.
    return Effect.flatMap(
      work,
      (value) => value instanceof Error ? passing : this.settle(t, value),
    );
  }

  private proceedWithOther(t: RunningCase, work: unknown): Settling {
    const next = (value: unknown): Settling => this.settle(t, value);
    if (work instanceof Paused) return Effect.flatMap(work.rest, next);
    const definition = definitionOf(work);
    if (definition !== undefined) return Effect.suspend(() => next(drawAndCall(definition, t)));
    const promise = Promise.resolve(work);
    if (!this.sync) return Effect.flatMap(Effect.promise(() => promise), next);
    promise.catch(() => {}); // The usage error is the one to report.
    return Effect.succeed(refusedBySync("a promise"));
  }
}
