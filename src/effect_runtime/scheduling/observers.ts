/** Watches fibers, through Effect's experimental `Supervisor` and the tracer's hook. @module */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type * as Exit from "effect/Exit";
import * as Scheduler from "effect/Scheduler";
import type { Scope } from "effect/Scope";
import * as Supervisor from "effect/Supervisor";
import * as Tracer from "effect/Tracer";
import type { AnyFiber } from "./fibers.ts";
import { reportingScope } from "./scopes.ts";

/** Is told what fibers do. */
export interface FiberObserver {
  onStart(fiber: AnyFiber, parent: AnyFiber | undefined): void;
  onEnd(fiber: AnyFiber, exit: Exit.Exit<unknown, unknown>): void;
  /** `blockedOn` is undefined when the fiber waits for outside work: a promise or a real timer. */
  onBlock(fiber: AnyFiber, blockedOn: object | undefined): void;
  onUnblock(fiber: AnyFiber): void;
  /** The fiber has run one primitive Effect. `next` is an Effect unless the fiber now pauses. */
  onPrimitive(fiber: AnyFiber, primitive: object, next: unknown): void;
  /** `Scope.make` has made a scope. */
  readonly onScope?: ((scope: Scope, fiber: AnyFiber) => void) | undefined;
  /** Runs each primitive, by calling `evaluate` with the two arguments after it. */
  readonly around?:
    | (<A, B, Next>(evaluate: (primitive: A, fiber: B) => Next, primitive: A, fiber: B) => Next)
    | undefined;
}

/**
 * The services under which the forks of `caller` report to `observer`. The supervisor and the
 * tracer that are already in force keep working.
 */
export function observedBy(observer: FiberObserver, caller: AnyFiber): Context.Context<never> {
  const [supervisor, tracer] = [caller.getRef(Supervisor.Supervisor), caller.getRef(Tracer.Tracer)];
  const both = supervisor ? Supervisor.combine(supervisor, observer) : observer;
  const evaluate: NonNullable<Tracer.Tracer["context"]> = (primitive, fiber) =>
    tracer.context ? tracer.context(primitive, fiber) : primitive["~effect/Effect/evaluate"](fiber);
  return Context.add(Context.make(Supervisor.Supervisor, both), Tracer.Tracer, {
    span: (options) => tracer.span(options),
    context(primitive, fiber) {
      if (observer.onScope) primitive = reportingScope(primitive, fiber, observer.onScope);
      const next = observer.around
        ? observer.around(evaluate, primitive, fiber)
        : evaluate(primitive, fiber);
      observer.onPrimitive(fiber, primitive, next);
      return next;
    },
  });
}

const hidden = Context.make(Supervisor.Supervisor, undefined).pipe(
  Context.add(Scheduler.PreventSchedulerYield, true),
);

/** Runs the library's own work so that its forks are not observed, and its steps not counted. */
export const unobserved = <A, E>(effect: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.provideContext(effect, hidden);
