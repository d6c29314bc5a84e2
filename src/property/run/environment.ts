/** What surrounds the body of each case: its layer, and a simulation. @module */
import * as Effect from "effect/Effect";
import type * as Layer from "effect/Layer";
import { simulate } from "../../simulation/simulate.ts";
import type { RunningCase } from "./case.ts";
import type { Outcome } from "./outcome.ts";
import { judgeError } from "./verdict.ts";

/** The options `layer` and `simulate`. */
export interface Environment {
  readonly layer: Layer.Layer<never, unknown, unknown> | undefined;
  readonly simulate: boolean;
}

type CaseEffect = Effect.Effect<Outcome, unknown, unknown>;

/** Whether each case must run on a fiber, even if its body is plain code. */
export const needsFiber = ({ layer, simulate }: Environment): boolean =>
  layer !== undefined || simulate;

/** The Effect of a whole case, from the building of its layer to the release. */
export function within(environment: Environment, t: RunningCase, body: CaseEffect): CaseEffect {
  const { layer } = environment;
  const fibers = t.fibers!;
  fibers.isBuildingLayer = layer !== undefined;
  const afterLayer = Effect.suspend(() => (fibers.isBuildingLayer = false, body));
  // `local` keeps the layer from being shared with an outer one that was built from it.
  const whole = layer ? Effect.provide(afterLayer, layer, { local: true }) : body;
  if (!environment.simulate) return whole;
  return simulate(whole, t, (end, leak) => end._tag === "Passed" ? judgeError(leak) : end);
}
