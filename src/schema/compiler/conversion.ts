/** Generators whose values go through a decoder or an encoder, which may reject them. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import { type Gen, make, reversibleMap } from "../../gen/core.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { filterWithRetry } from "../../gen/filter.ts";
import { andThen, Paused, type Step } from "../../gen/runtime/step.ts";
import type { ConvertedShape } from "../shape.ts";
import type { Site } from "../site.ts";

type Outcome = Exit.Exit<unknown, unknown>;

/** What `convert` makes of the values of `gen` that it accepts. */
export function converted(
  gen: Gen<unknown>,
  { convert, reason }: ConvertedShape,
  site: Site,
): Gen<unknown> {
  // Most conversions have finished when they return, and those need no step of Effect's runtime.
  function attempt(value: unknown): Step<Outcome> {
    try {
      const effect = convert(value);
      return Exit.isExit(effect) ? effect : new Paused(Effect.exit(effect));
    } catch (defect) {
      return Exit.die(defect);
    }
  }
  const outcomes = make<Outcome>(
    (cursor) => andThen(parse(gen, cursor), attempt),
    function* (exit) {
      // Only a value that the conversion leaves as it is can be inverted.
      const { value } = exit as Exit.Success<unknown, unknown>;
      const tree = yield { gen, value };
      const outcome = attempt(value);
      return Exit.isExit(outcome) && Exit.isFailure(outcome) ? undefined : tree;
    },
  );
  const accepted = filterWithRetry(outcomes, {
    keep: Exit.isSuccess,
    reason: (exit) =>
      site.say(reason(Cause.squash((exit as Exit.Failure<unknown, unknown>).cause))),
  });
  const valueOf = (exit: Outcome) => (exit as Exit.Success<unknown, unknown>).value;
  return reversibleMap(accepted, valueOf, Exit.succeed);
}
