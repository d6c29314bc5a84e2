/** Identifiers. Suites take for granted that two of them differ, so no case has one twice. @module */
import { make, within } from "../../../gen/core.ts";
import { parse } from "../../../gen/runtime/parse.ts";
import { filterWithRetry } from "../../../gen/filter.ts";
import { sameAs } from "../../../gen/runtime/inverse.ts";
import { evenly } from "../../../picking/picking.ts";
import { makeRange } from "../../../picking/range.ts";
import { expectInteger } from "../../../usage.ts";
import { type Arbitrary, arbitrary } from "../arbitrary.ts";
import { constantFrom } from "./choices.ts";
import { tuple } from "./collections.ts";

/** The identifiers that each case has drawn, by its budget. An entry goes when its case does. */
const drawnBy = new WeakMap<object, Set<string>>();

/** Values that differ from all that the case has drawn, also when it is shrunk or mutated. */
export const distinct = (identifiers: Arbitrary<string>): Arbitrary<string> =>
  arbitrary(make((cursor) => {
    const budget = cursor.budget.first ?? cursor.budget;
    const drawn = drawnBy.get(budget) ?? new Set();
    drawnBy.set(budget, drawn);
    const fresh = filterWithRetry(identifiers, {
      keep: (identifier) => drawn.size < drawn.add(identifier).size,
      reason: () => "an identifier was drawn twice",
      taken: () => drawn.size,
    }, null);
    return parse(fresh, cursor);
  }, sameAs(identifiers)));

/** `width` digits in base `radix`, for a number from `min` up to, not including, `end`. */
const digits = (radix: number, width: number, min = 0, end = radix ** width): Arbitrary<string> =>
  arbitrary(within(makeRange(min, end - 1, evenly)))
    .map((value) => value.toString(radix).padStart(width, "0"));

type Version = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15;

/** The constraints of `uuid`. */
export type UuidConstraints = { version?: Version | ReadonlyArray<Version> };

/** A UUID. As in fast-check 3, its version is from 1 to 5 by default. */
export function uuid({ version = [1, 2, 3, 4, 5] }: UuidConstraints = {}): Arbitrary<string> {
  const versions = [version].flat();
  for (const one of versions) expectInteger("fc.uuid", "version", one, 1, 15);
  const variant = digits(16, 4, 0x8000, 0xc000);
  return distinct(
    tuple(digits(16, 12), digits(16, 3), variant, digits(16, 12), constantFrom(...versions)).map(
      ([time, rest, variant, node, version]) =>
        `${time.slice(0, 8)}-${time.slice(8)}-${version.toString(16)}${rest}-${variant}-${node}`,
    ),
  );
}

/** A UUID of one version. From fast-check 3. */
export const uuidV = (version: Version): Arbitrary<string> => uuid({ version });

const CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

/** A ULID. */
export const ulid = (): Arbitrary<string> =>
  distinct(
    tuple(digits(32, 10, 0, 2 ** 48), digits(32, 8), digits(32, 8))
      .map((parts) => parts.join("").replace(/./g, (digit) => CROCKFORD[parseInt(digit, 32)])),
  );
