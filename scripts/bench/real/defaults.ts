/** Each library's own default generators, for the values that `Shape` does not describe. */

import type * as FastCheck from "fast-check";
import type * as Whittle from "../../../mod.ts";
import { native, type Shape } from "../shape.ts";
import { fromCheckout } from "./checkout.ts";

/** An option is set only where the default would give NaN, an infinity or an invalid date. */
export interface Defaults {
  readonly text: Shape<string>;
  readonly float: Shape<number>;
  readonly bigint: Shape<bigint>;
  readonly date: Shape<Date>;
  readonly bytes: Shape<Uint8Array>;
  readonly json: Shape<unknown>;
  /** An object whose keys and values are `text`. */
  readonly textRecord: Shape<Record<string, string>>;
  /** An object whose keys are `text` and whose values are `json`. */
  readonly jsonRecord: Shape<Record<string, unknown>>;
}

const asShapes = (generators: Record<keyof Defaults, unknown>): Defaults =>
  Object.fromEntries(
    Object.entries(generators).map(([name, generator]) => [name, native(generator)]),
  ) as unknown as Defaults;

async function whittle(): Promise<Defaults> {
  const { Gen } = await fromCheckout<typeof Whittle>("mod.ts");
  return asShapes({
    text: Gen.string(),
    float: Gen.float(),
    bigint: Gen.bigint(),
    date: Gen.date(),
    bytes: Gen.typedArray(Uint8Array),
    json: Gen.json(),
    textRecord: Gen.record(Gen.string(), Gen.string()),
    jsonRecord: Gen.record(Gen.string(), Gen.json()),
  });
}

const fastCheck = (fc: typeof FastCheck): Defaults =>
  asShapes({
    text: fc.string(),
    float: fc.double({ noNaN: true, noDefaultInfinity: true }),
    bigint: fc.bigInt(),
    date: fc.date({ noInvalidDate: true }),
    bytes: fc.uint8Array(),
    json: fc.jsonValue(),
    textRecord: fc.dictionary(fc.string(), fc.string(), { noNullPrototype: true }),
    jsonRecord: fc.dictionary(fc.string(), fc.jsonValue(), { noNullPrototype: true }),
  });

/** Hegel has no generator of JSON or of `Date`, so those are composed from what it has. */
async function hegel(): Promise<Defaults> {
  const gs = await import("@hegeldev/hegel/generators");
  type Generator = import("@hegeldev/hegel/generators").Generator<unknown>;
  const float = gs.floats({ allowNan: false, allowInfinity: false });
  const record = (values: Generator) => gs.maps(gs.text(), values).map(Object.fromEntries);
  const json = gs.recursive<unknown>(
    gs.oneOf<unknown>(
      gs.just(null),
      gs.booleans(),
      gs.integers(),
      float.map((x) => x + 0),
      gs.text(),
    ),
    (self: Generator) => gs.oneOf<unknown>(gs.arrays(self), record(self)),
  );
  return asShapes({
    text: gs.text(),
    float,
    bigint: gs.bigIntegers(),
    date: gs.datetimes().map((text) => new Date(`${text}Z`)),
    bytes: gs.binary(),
    json,
    textRecord: record(gs.text()),
    jsonRecord: record(json),
  });
}

/** By the library's name. Effect's Arbitrary takes no part in this benchmark. */
export const defaultsOf: Record<string, (() => Promise<Defaults>) | undefined> = {
  whittle,
  "fast-check-4": async () => fastCheck(await import("fast-check")),
  "fast-check-5": async () =>
    fastCheck(await import("fast-check-5") as unknown as typeof FastCheck),
  hegel,
};
