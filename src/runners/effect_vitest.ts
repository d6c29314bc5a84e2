/**
 * Properties as tests of `@effect/vitest`, with the services of its `layer(...)`.
 *
 * @example
 * ```ts ignore
 * import { layer } from "@effect/vitest";
 * import { Gen } from "@whittle/check";
 * import { testFrom } from "@whittle/check/effect-vitest";
 *
 * layer(Prices.layer)("prices", (it) => {
 *   const test = testFrom(it);
 *   test("are known", Gen.string(), (sku) => Prices.use((prices) => prices.has(sku)));
 * });
 * ```
 *
 * @module
 */
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Schema from "effect/Schema";
import type * as Scope from "effect/Scope";
import * as TestClock from "effect/testing/TestClock";
import * as TestConsole from "effect/testing/TestConsole";
import type { AnyGen } from "../gen/core.ts";
import { fromSchema } from "../schema/mod.ts";
import { expectFunction } from "../usage.ts";
import { makeTest, type Test } from "./declare/test.ts";
import { runningIn, type VitestContext } from "./vitest_context.ts";

export type { Test, TestOptions } from "./declare/test.ts";

/**
 * The `it` of `@effect/vitest`, whose tests get the services `R`.
 * @ignore
 */
interface It<R> {
  readonly effect: (
    name: string,
    body: (context: VitestContext) => Effect.Effect<void, never, R | Scope.Scope>,
    options: { timeout: number },
  ) => void;
}

/**
 * A generator, or a Schema of its values.
 * @ignore
 */
type Input = AnyGen | Schema.Top;

const toGen = (argument: unknown): unknown =>
  Schema.isSchema(argument) ? fromSchema(argument) : argument;

/**
 * A `test` that declares its tests through `it.effect`, and so has the services of the `layer(...)`
 * that gave `it`. Each case gets a TestClock and a TestConsole of its own. Vitest's default timeout
 * does not apply; set `testTimeout` to have one. A Schema may stand in place of a generator.
 *
 * @example
 * ```ts ignore
 * import { it } from "@effect/vitest";
 * import * as Clock from "effect/Clock";
 * import * as Effect from "effect/Effect";
 * import { Gen } from "@whittle/check";
 * import { testFrom } from "@whittle/check/effect-vitest";
 *
 * const test = testFrom(it);
 * test("time starts at 0", Gen.int(), () => Effect.map(Clock.currentTimeMillis, (now) => now === 0));
 * ```
 */
export function testFrom<R = never>(it: It<R>): Test<R, [], Input> {
  expectFunction("testFrom", "it.effect", it?.effect);
  return makeTest(
    ({ name, marks, timeout = 0, run }) =>
      it.effect(name, (context) =>
        Effect.contextWith((services) => {
          // Without `fresh`, every case would get the clock and console that the suite has built.
          const layer = Layer.fresh(Layer.mergeAll(TestClock.layer(), TestConsole.layer));
          return Effect.promise(() => run({ ...runningIn(context), services, layer }));
        }), { ...marks, timeout }),
    toGen,
  );
}
