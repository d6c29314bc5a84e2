/** The service through which Effects reach the sample tree. @module */
import * as Context from "effect/Context";
import type * as Exit from "effect/Exit";
import * as Ref from "effect/Ref";
import { type FiberWatcher, withWatcher } from "../../effect_runtime/fiber_watcher.ts";
import type { AnyFiber } from "../../effect_runtime/scheduling/fibers.ts";
import type { Cursor } from "../../tree/cursor.ts";

/** Stands between a property and the generators that it runs itself, to note their values. */
export interface Witness {
  /** Runs `parse` on the next child of `cursor`, and returns its like. */
  draw(cursor: Cursor, parse: (child: Cursor) => unknown, gen?: unknown): unknown;
  /** The witness of a fiber that is forked now. */
  fork(): Witness;
}

/** Where a fiber stands: its next draw takes the cursor's next child. */
export interface Place {
  readonly cursor: Cursor;
  /** Absent inside a generator, and in a case that nobody records. */
  readonly witness?: Witness | undefined;
}

/** Is told what the fibers of one case do. */
export interface FiberListener {
  onStart(fiber: AnyFiber): void;
  /** A fiber begins to wait for `on`: another fiber, a queue or the like. */
  onWait(on: object): void;
  onFailure(fiber: AnyFiber, exit: Exit.Failure<unknown, unknown>): void;
}

/** The place of each fiber of one case. */
export class Places {
  private root: Ref.Ref<Place>;
  private first: AnyFiber | undefined = undefined;
  private isFirstAwake = false;
  private tracked: Set<AnyFiber> | undefined = undefined;
  private forked: WeakMap<AnyFiber, Ref.Ref<Place>> | undefined = undefined;

  /** `owner` is the running case, which the layers above know the type of. */
  constructor(root: Place, readonly owner?: unknown, readonly listener?: FiberListener) {
    this.root = Ref.makeUnsafe(root);
  }

  /** The fibers that are running, or wait for something outside Effect, such as a promise. */
  get awake(): Set<AnyFiber> {
    return this.tracked ??= new Set(this.isFirstAwake ? [this.first!] : []);
  }

  /** A case of one fiber needs no Set, which would cost as much as that fiber. */
  setAwake(fiber: AnyFiber, isAwake: boolean): void {
    if (this.tracked === undefined && fiber === this.first) this.isFirstAwake = isAwake;
    else if (isAwake) this.awake.add(fiber);
    else this.awake.delete(fiber);
  }

  of(fiber: AnyFiber | undefined): Ref.Ref<Place> {
    return (fiber && this.forked?.get(fiber)) ?? this.root;
  }

  /** Gives the fiber a new `Ref`. Setting the old one would take a step, and tokens count steps. */
  move(fiber: AnyFiber, place: Place): void {
    if (this.forked?.has(fiber)) this.forked.set(fiber, Ref.makeUnsafe(place));
    else this.root = Ref.makeUnsafe(place);
  }

  /** Gives a forked fiber a subtree of its own, so that no schedule changes what it draws. */
  start(fiber: AnyFiber, parent: AnyFiber | undefined): void {
    if ((this.first ??= fiber) === fiber) return;
    const { cursor, witness } = Ref.getUnsafe(this.of(parent));
    const place: Place = { cursor: cursor.fork(), witness: witness?.fork() };
    (this.forked ??= new WeakMap()).set(fiber, Ref.makeUnsafe(place));
  }
}

/**
 * What an Effect needs in order to draw. A check supplies it; any Effect that needs it is a
 * generator.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen } from "@whittle/check";
 *
 * const die: Effect.Effect<string, never, Gen.Sampler> = Effect.map(Gen.int({ min: 1, max: 6 }), String);
 * assert.match(Gen.sample(die)[0], /^[1-6]$/);
 * ```
 */
export interface Sampler {
  /** Tells this requirement from any other. No value has it. */
  readonly "~whittle/Sampler": never;
}

/** The key of the service. */
export const Sampler: Context.Service<Sampler, Places> = Context.Service("@whittle/check/Sampler");

const placesOf = (fiber: AnyFiber): Places | undefined =>
  Context.getOrUndefined(fiber.context, Sampler);

/** The place of the fiber, if it runs under a check. */
export function placeOf(fiber: AnyFiber): Place | undefined {
  const places = placesOf(fiber);
  return places && Ref.getUnsafe(places.of(fiber));
}

const forkWatcher: FiberWatcher = {
  onStart(fiber, parent) {
    const places = placesOf(fiber);
    places?.start(fiber, parent);
    places?.setAwake(fiber, true);
    places?.listener?.onStart(fiber);
  },
  onBlock(fiber, on) {
    if (on === undefined) return;
    const places = placesOf(fiber);
    places?.setAwake(fiber, false);
    places?.listener?.onWait(on);
  },
  onUnblock: (fiber) => placesOf(fiber)?.setAwake(fiber, true),
  onEnd(fiber, exit) {
    const places = placesOf(fiber);
    places?.setAwake(fiber, false);
    if (exit._tag === "Failure") places?.listener?.onFailure(fiber, exit);
  },
};

/** Makes every fiber under `context` report its forks to its {@link Sampler}. */
export const watchForks = <R>(context: Context.Context<R>): Context.Context<R> =>
  withWatcher(context, forkWatcher);
