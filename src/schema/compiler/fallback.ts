/** A cheap way to make a value, and a second way for when the first is rejected. @module */
import { type Gen, make } from "../../gen/core.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { GaveUp, type Step, whenDone } from "../../gen/runtime/step.ts";
import { MAX_WASTE } from "../../picking/budget.ts";
import { passing } from "../checks.ts";
import type { FallbackShape } from "../shape.ts";
import type { Site } from "../site.ts";

/** The child that `otherwise` reads. `first` reads the node itself, as version 0.1.0 did. */
const KEY = "otherwise";

/** Few, because when `otherwise` has given up there is most often no value at all. */
const LAST_ATTEMPTS = 8;

/**
 * A value of `first` that passes the tests. After `attempts` without one, a value of `otherwise`.
 * If that gives up too, `first` gets some more attempts.
 */
export function fallback(
  first: Gen<unknown>,
  otherwise: Gen<unknown>,
  { tests, attempts }: FallbackShape,
  site: Site,
): Gen<unknown> {
  const filtered = passing(first, tests, site, LAST_ATTEMPTS);
  return make((cursor) => {
    if (cursor.supply === "tree") {
      return cursor.has(KEY) ? parse(otherwise, cursor.branch(KEY)) : parse(filtered, cursor);
    }
    const { budget } = cursor;
    const { waste } = budget;
    const found = (value: unknown) => (budget.waste = waste, value);
    const attempt = (count: number): Step<unknown> =>
      whenDone(parse(first, cursor), (done) => {
        const gaveUp = done instanceof GaveUp;
        if (!gaveUp && tests.every(({ passes }) => passes(done))) return found(done);
        if (++budget.waste > MAX_WASTE && gaveUp) return done;
        cursor.retry(count, count < attempts ? count : 0);
        if (count < attempts) return attempt(count + 1);
        return whenDone(parse(otherwise, cursor.branch(KEY)), (other) => {
          if (!(other instanceof GaveUp)) return found(other);
          if (gaveUp) return done;
          cursor.retry(count, count);
          return parse(filtered, cursor);
        });
      });
    return attempt(1);
  }, function* (value) {
    const tree = yield { gen: filtered, value, isOptional: true };
    return tree ?? { children: [{ ...yield { gen: otherwise, value }, key: KEY }] };
  });
}
