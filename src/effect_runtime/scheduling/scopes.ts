/** Notices the scopes that a fiber makes, and reads their state. @module */
import * as Effect from "effect/Effect";
import * as Scope from "effect/Scope";
import type { AnyFiber } from "./fibers.ts";
import { isSync } from "./primitives.ts";

/** Effect has no hook for a new scope, so `Scope.make` is known by the source of its function. */
const [functionKey, makeSource] = Object.entries(Scope.make())
  .flatMap(([key, part]) => typeof part === "function" ? [key, String(part)] : []);

const isScope = (value: unknown): value is Scope.Scope => "~effect/Scope" in Object(value);

/** For a `Scope.make`, a primitive that also calls `onScope`. Any other is returned as it is. */
export function reportingScope<Primitive extends object>(
  primitive: Primitive,
  fiber: AnyFiber,
  onScope: (scope: Scope.Scope, fiber: AnyFiber) => void,
): Primitive {
  const make = isSync(primitive) ? Reflect.get(primitive, functionKey) : undefined;
  if (typeof make !== "function" || Function.prototype.toString.call(make) !== makeSource) {
    return primitive;
  }
  return Effect.sync(() => {
    const made = make();
    if (isScope(made)) onScope(made, fiber);
    return made;
  }) as unknown as Primitive;
}

/** How many finalizers of the scope have yet to run. */
export const pendingFinalizers = ({ state }: Scope.Scope): number =>
  state._tag === "Open" ? (state.finalizers?.size ?? 0) + Number(!!state.finalizer) : 0;
