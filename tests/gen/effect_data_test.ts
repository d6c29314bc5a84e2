import assert from "node:assert/strict";
import * as BigDecimal from "effect/BigDecimal";
import * as Chunk from "effect/Chunk";
import * as DateTime from "effect/DateTime";
import * as Equal from "effect/Equal";
import * as Exit from "effect/Exit";
import * as HashMap from "effect/HashMap";
import * as HashSet from "effect/HashSet";
import * as Option from "effect/Option";
import * as Result from "effect/Result";
import { Gen } from "../../mod.ts";
import * as Data from "../../src/gen/data.ts";
import { print } from "../../src/value/print.ts";
import { assertRefuses } from "../outcomes.ts";
import { obeysLaws } from "./laws.ts";
import { assertAll, assertPicks, assertShrinksTo } from "./picks.ts";

const digit = Gen.int({ min: 0, max: 9 });
const two = { minLength: 2 };
const decimal = BigDecimal.fromStringUnsafe;
const inRange = (minimum, maximum) =>
  BigDecimal.between({ minimum: decimal(minimum), maximum: decimal(maximum) });

for (
  const [name, args, simplest, valid] of [
    ["option", [digit], Option.none(), Option.isOption],
    ["result", [digit, digit], Result.succeed(0), Result.isResult],
    ["exit", [digit, digit], Exit.succeed(0), Exit.isExit],
    ["chunk", [digit, two], Chunk.make(0, 0), (chunk) => Chunk.size(chunk) >= 2],
    ["hashSet", [digit, two], HashSet.make(0, 1), (set) => HashSet.size(set) >= 2],
    ["hashMap", [digit, digit, two], HashMap.make([0, 0], [1, 0]), (map) => HashMap.size(map) >= 2],
    ["dateTime", [], DateTime.makeUnsafe(0), DateTime.isUtc],
    ["zonedDateTime", [], DateTime.makeZonedUnsafe(0, { timeZone: 0 }), DateTime.isZoned],
    ["bigDecimal", [], BigDecimal.make(0n, 0), BigDecimal.isBigDecimal],
    ["bigDecimal", [{ min: "-0.29", max: "-0.11" }], decimal("-0.2"), inRange("-0.29", "-0.11")],
  ]
) {
  obeysLaws(`${name}, from ${print(simplest)},`, Data[name](...args), {
    simplest: print(simplest),
    valid,
    view: (value) => print(value),
  });
}

Deno.test("every case of Option, Result and Exit is picked", () => {
  assertPicks(Data.option(digit), [Option.isNone, Option.isSome], 50);
  assertPicks(Data.result(digit, digit), [Result.isSuccess, Result.isFailure], 50);
  const cases = [Exit.isSuccess, Exit.hasFails, Exit.hasDies, Exit.hasInterrupts];
  assertPicks(Data.exit(digit, digit), cases, 100);
});

Deno.test("a hash set keeps its minLength where Equal merges values", () => {
  class Point {
    x = 1;
  }
  const members = [new Point(), { x: 1 }, 7];
  assert.ok(Equal.equals(members[0], members[1]));
  assertAll(Data.hashSet(Gen.elements(members), two), (set) => HashSet.size(set) === 2, 100);
});

Deno.test("every zoned time can be shown, at the ends of time too", () => {
  assertAll(Data.zonedDateTime(), (time) => DateTime.formatIsoZoned(time) !== "", 500);
  assertPicks(
    Gen.map(Data.zonedDateTime(), DateTime.formatIsoZoned),
    [/^\+275760/, /\[.*\]$/],
    500,
  );
});

Deno.test("decimals reach their bounds, and keep to maxScale", () => {
  const prices = Data.bigDecimal({ min: "0.005", max: decimal("1e2"), maxScale: 2 });
  assertPicks(Gen.map(prices, BigDecimal.format), ["0.01", "100"]);
  assertAll(prices, (price) => price.scale <= 2 && inRange("0.01", "100")(price));
});

Deno.test("Effect's data shrinks to the smallest value that fails", async () => {
  const printed = (gen) => Gen.map(gen, (value) => print(value));
  await assertShrinksTo(Data.option(digit), Option.isNone, Option.some(0));
  await assertShrinksTo(Data.result(digit, digit), Result.isSuccess, Result.fail(0));
  await assertShrinksTo(
    printed(Data.exit(digit, digit)),
    (text) => /succeed/.test(text),
    "Exit.fail(0)",
  );
  const texts = Gen.map(Data.bigDecimal(), BigDecimal.format);
  await assertShrinksTo(texts, (text) => Number(text) < 1000, "1000");
  const cents = Gen.map(Data.bigDecimal({ min: "0", max: "100", maxScale: 2 }), BigDecimal.format);
  await assertShrinksTo(cents, (text) => !text.includes("."), "0.1");
});

Deno.test("bad arguments for Effect's data are refused at the call", () => {
  assertRefuses(() => Data.result(digit), /result: failure must be a generator/);
  assertRefuses(() => Data.chunk(digit, { size: 1 }), /chunk: unknown option "size"/);
  assertRefuses(
    () => Data.dateTime({ min: "soon" }),
    /dateTime: min must be a time, but got "soon"/,
  );
  assertRefuses(() => Data.dateTime({ min: NaN }), /dateTime: min must be a/);
  assertRefuses(() => Data.dateTime({ min: 1, max: 0 }), /min must be at most max/);
  assertRefuses(() => Data.bigDecimal({ min: 1 }), /min must be a decimal/);
  assertRefuses(() => Data.bigDecimal({ max: "1e1000000" }), /max must be a decimal with a scale/);
  assertRefuses(() => Data.bigDecimal({ min: "0.1", max: "0.2", maxScale: 0 }), /no value meets/);
});
