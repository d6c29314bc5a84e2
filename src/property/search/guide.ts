/**
 * How a check finds the guided search. The entries `./register` and `./vite` put it on
 * `globalThis`, so that the main entry loads none of its code.
 * @module
 */
import type * as Effect from "effect/Effect";
import type { Tree } from "../../tree/tree.ts";
import type { Settings } from "../api/options.ts";
import type { Result } from "../api/result.ts";
import type { Strategy } from "./strategy.ts";

/** The name of the symbol under which `globalThis` holds the {@link Guide}. */
export const GUIDE = "@whittle/check/coverage/1";

/** Runs a check to its end. */
export type RunCheck = (settings: Settings) => Effect.Effect<Result>;

/** What a process with instrumented code offers to its checks. */
export interface Guide {
  /** The strategy to ask before the blind one, unless the settings turn guidance off. */
  strategy(settings: Settings, seeds: ReadonlyArray<Tree>): Strategy | undefined;
  /**
   * Set in a worker of `whittle fuzz`, which changes a check's settings and reports its result.
   * It is called on the stack of the user's call to `where`.
   */
  supervise?: ((where: string, run: RunCheck) => RunCheck) | undefined;
}

/** The guide of this thread, if its code is instrumented. */
export const installedGuide = (): Guide | undefined => Reflect.get(globalThis, Symbol.for(GUIDE));
