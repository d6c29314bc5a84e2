import { it, layer } from "@effect/vitest";
import * as Clock from "effect/Clock";
import * as Console from "effect/Console";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import * as Schema from "effect/Schema";
import * as TestClock from "effect/testing/TestClock";
import * as TestConsole from "effect/testing/TestConsole";
import { vi } from "vitest";
import { Gen } from "@whittle/check";
import { testFrom } from "@whittle/check/effect-vitest";

vi.setConfig({ testTimeout: 50 });

class Limit extends Context.Service()("Limit") {}
let builds = 0;

const startsAtZero = (millis) =>
  Effect.gen(function* () {
    const sleeper = yield* Effect.forkChild(Effect.sleep(millis));
    yield* TestClock.adjust(millis);
    yield* Fiber.join(sleeper);
    yield* Console.log("one line");
    return (yield* Clock.currentTimeMillis) === millis &&
      (yield* TestConsole.logLines).length === 1;
  });

testFrom(it)("each case has its own clock", Gen.int({ min: 1 }), startsAtZero);
testFrom(it)(
  "Vitest's timeout does not apply",
  () => new Promise((done) => setTimeout(done, 40)),
  { runs: 3 },
);

layer(Layer.sync(Limit, () => 41 + ++builds))("in a layer", (it) => {
  const test = testFrom(it);
  test("each case has its own clock", Gen.int({ min: 1 }), startsAtZero);
  test(
    "a service is there",
    Gen.int(),
    (n) => Limit.use((limit) => Effect.succeed(n < limit)),
  );
  test("a schema is a generator", Schema.NonEmptyString, (text) => text.length > 0);
  test("the layer was built once", () => builds === 1);
  const doubled = Layer.effect(
    Limit,
    Limit.use((limit) => Effect.succeed(2 * limit)),
  );
  test("a test's layer builds on it", Limit, (limit) => limit === 84, {
    layer: doubled,
  });
});
