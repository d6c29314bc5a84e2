/** Generators whose values go through a decoder or an encoder, which may reject them. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Schema from "effect/Schema";
import * as SchemaIssue from "effect/SchemaIssue";
import { type Gen, make, map, parse } from "../../gen/core.ts";
import { meeting } from "../../gen/filter.ts";
import { andThen, Paused, type Step } from "../../gen/runtime/step.ts";
import { print } from "../../value/print.ts";
import type { Site } from "../site.ts";

/** Decodes or encodes a value. */
type Convert<A> = (value: A) => Effect.Effect<unknown, unknown, unknown>;

/** Most conversions are over when they return, and those stay on the fused path. */
function settle<A>(convert: Convert<A>, value: A): Step<Exit.Exit<unknown, unknown>> {
  try {
    const effect = convert(value);
    return Exit.isExit(effect) ? effect : new Paused(Effect.exit(effect));
  } catch (defect) {
    return Exit.die(defect);
  }
}

/** What `convert` makes of the values that it accepts. `problem` words a failure to find one. */
export function converted<A>(
  gen: Gen<A>,
  convert: Convert<A>,
  problem: string,
  site: Site,
): Gen<unknown> {
  const attempt = (value: A) => settle(convert, value);
  const exits = make<Exit.Exit<unknown, unknown>>((cursor) => andThen(parse(gen, cursor), attempt));
  const accepted = meeting(exits, {
    keep: Exit.isSuccess,
    reason: (exit) => site.say(`${problem}: ${explain(exit as Exit.Failure<unknown, unknown>)}`),
  });
  return map(accepted, (exit) => (exit as Exit.Success<unknown, unknown>).value);
}

function explain({ cause }: Exit.Failure<unknown, unknown>): string {
  const error = Cause.squash(cause);
  const text = SchemaIssue.isIssue(error)
    ? new Schema.SchemaError(error).message
    : error instanceof Error
    ? error.message
    : error;
  return print(typeof text === "string" ? text.replace(/\s*\n\s*/g, " ") : text);
}
