/**
 * Reports the defects of fibers that have no supervisor. A body starts such a fiber with
 * `Effect.runFork`, `Effect.runPromise` or a `ManagedRuntime`, which take no services from the case.
 * Effect has no hook for them, so this wraps the run loop of its fibers.
 * @module
 */
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import type { FiberWatcher } from "./fiber_watcher.ts";
import { countRaisedDefects } from "./passed_defects.ts";
import { type Defect, defectOf } from "./unseen_defects.ts";

interface FiberInternals {
  supervisor: FiberWatcher | undefined;
  runLoop(effect: unknown): unknown;
}

/** One for each check that is running. */
const listeners = new Set<(defect: Defect) => void>();
const awaited = new WeakSet<object>();
let isInstalled = false;

const supervisor: FiberWatcher = {
  onStart() {},
  onUnblock() {},
  onBlock: (_, on) => void (Fiber.isFiber(on) && awaited.add(on)),
  onEnd(fiber, exit) {
    if (exit._tag === "Success" || listeners.size === 0) return;
    const defect = defectOf(fiber, exit, awaited.has(fiber));
    if (defect !== undefined) listeners.forEach((listener) => listener(defect));
  },
};

/** The wrapper stays, as each change of the method makes the engine compile Effect's core again. */
function install(): void {
  isInstalled = true;
  countRaisedDefects();
  const prototype: FiberInternals = Object.getPrototypeOf(Effect.runFork(Effect.void));
  const { runLoop } = prototype;
  if (typeof runLoop !== "function") return;
  prototype.runLoop = function (effect) {
    if (this.supervisor === undefined && listeners.size > 0) this.supervisor = supervisor;
    return runLoop.call(this, effect);
  };
}

/** Gives `listener` the defect of each such fiber that dies. Returns how to stop. */
export function watchOutsideFibers(listener: (defect: Defect) => void): () => void {
  if (!isInstalled) install();
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
