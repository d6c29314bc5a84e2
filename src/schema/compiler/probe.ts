/** Finds out by sampling whether a generator has a value. @module */
import * as Cause from "effect/Cause";
import type { Gen } from "../../gen/core.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { finishNow } from "../../gen/runtime/pure.ts";
import { GaveUp } from "../../gen/runtime/step.ts";
import { FULL } from "../../picking/budget.ts";
import { Picker } from "../../picking/picker.ts";
import { Unrecorded } from "../../tree/cursor.ts";

/** How much work may go into the search, in small values. */
const MAX_WORK = 64;

/**
 * Whether `gen` gives a value that is wanted. The seeds are fixed, so the answer is too. A generator
 * that turns out to be asynchronous cannot be waited for, and is taken to have such a value.
 */
export function hasValue<A>(gen: Gen<A>, isWanted: (value: A) => boolean = () => true): boolean {
  for (let [index, work] = [0, 0]; work < MAX_WORK; index++) {
    const cursor = new Unrecorded(Picker.forCase(0, index % 16, index >> 4));
    // A case that seems large already leaves out all that is optional, which is quick.
    const start = cursor.budget.elements = index % 8 === 7 ? 0 : 100 * FULL;
    let result: A | GaveUp;
    try {
      result = finishNow("a schema", parse(gen, cursor), cursor);
    } catch (error) {
      if (Cause.isAsyncFiberError(Object(error).cause)) return true;
      throw error;
    }
    if (!(result instanceof GaveUp) && isWanted(result)) return true;
    work += (result instanceof GaveUp ? 16 : 1) + (cursor.budget.elements - start) / 32;
  }
  return false;
}
