/** Faults on the methods of a service. @module */
import * as Clock from "effect/Clock";
import * as Context from "effect/Context";
import type * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import { Decision } from "../decisions/decisions.ts";
import { isTestClock } from "../effect_runtime/scheduling/test_clock.ts";
import { mixKey } from "../picking/rng.ts";
import { Current } from "../simulation/exploration.ts";
import { expectOptions, Misuse, refuse } from "../usage.ts";
import { escapeLine, quote } from "../value/escape.ts";
import { caseOfFault, faultListOf, printOnOneLine } from "./fault_list.ts";
import { delaysUpTo, pickDelay } from "./faults.ts";
import { replaceMembers } from "./replace_members.ts";

type AnyEffect = Effect.Effect<unknown, unknown, unknown>;

/** The Effect that a member is or returns. */
type EffectOf<Member> = Extract<Member extends (...args: never) => infer R ? R : Member, AnyEffect>;

type Methods<Shape> = { [K in keyof Shape]: [EffectOf<Shape[K]>] extends [never] ? never : K }[
  keyof Shape
];

type ErrorOf<Member> = Effect.Error<EffectOf<Member>>;

type ErrorOfAll<Shape> = { [K in Methods<Shape>]: (error: ErrorOf<Shape[K]>) => void }[
  Methods<Shape>
] extends (error: infer E) => void ? E
  : never;

type Errors<Shape> =
  | { readonly [K in Methods<Shape>]?: ErrorOf<Shape[K]> | ReadonlyArray<ErrorOf<Shape[K]>> }
  | ReadonlyArray<ErrorOfAll<Shape>>;

/** What a call's entry can say, besides 0 for no fault. */
const [FAILS_BEFORE, FAILS_AFTER, WAITS_BEFORE, WAITS_AFTER] = [1, 2, 3, 4];

const kinds = new Decision(WAITS_AFTER);
const errorIndexes = new Decision(2 ** 32);

/** The delays where they cost no real time, unless the user states a limit. */
const freeDelays = new Decision(60_000);

/**
 * A layer that takes a service and gives it back with faults. `errors` maps a method's name to one
 * error or several, of the method's own error type. An array of errors is for every method.
 *
 * A call of such a method sometimes fails or waits, before or after its effect. The wait is up to
 * `maxDelay`. Without that option it is up to a minute where the clock moves by itself, as under
 * `simulate`, and elsewhere there is none. Shrinks to no fault.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Context from "effect/Context";
 * import * as Effect from "effect/Effect";
 * import * as Layer from "effect/Layer";
 * import { Fault, Property } from "@whittle/check";
 *
 * class Mail extends Context.Service<Mail, {
 *   send(text: string): Effect.Effect<number, "offline">;
 * }>()("Mail") {}
 * const counting = Layer.sync(Mail, (sent = 0) => ({ send: () => Effect.sync(() => ++sent) }));
 *
 * const sendsOnce = Property.gen(function* () {
 *   return (yield* Effect.eventually((yield* Mail).send("hello"))) === 1;
 * });
 * const layer = Layer.provide(Fault.layer(Mail, { send: "offline" }), counting);
 * await assert.rejects(Property.assert(sendsOnce, { layer, seed: 1 }), /failed after its effect/);
 * ```
 */
export function layer<Id, Shape>(
  service: Context.Key<Id, Shape>,
  errors: NoInfer<Errors<Shape>>,
  options: { readonly maxDelay?: Duration.Input | undefined } = {},
): Layer.Layer<Id, never, Id> {
  const where = "Fault.layer";
  if (!Context.isKey(service)) refuse(where, "the first argument", "a service", service);
  if (!Array.isArray(errors) && Object.getPrototypeOf(errors ?? 0) !== Object.prototype) {
    refuse(where, "errors", "an array, or an object of errors by the names of methods", errors);
  }
  expectOptions(where, options, ["maxDelay"]);
  const { maxDelay } = options;
  const delays = maxDelay === undefined || maxDelay === 0
    ? maxDelay
    : delaysUpTo(where, "maxDelay", maxDelay);
  const named = new Map(Array.isArray(errors) ? [] : Object.entries(errors));
  const serviceName = service.key.split("/").at(-1);

  function withFaults(name: string, member: unknown): unknown {
    if (!Array.isArray(errors) && !named.has(name)) return member;
    const own = Array.isArray(errors) ? errors : [named.get(name)].flat();
    const faulty = (result: unknown): unknown => {
      if (Effect.isEffect(result)) return withFault(result, `${serviceName}.${name}`, own, delays);
      if (!named.has(name)) return result;
      throw new Misuse(`${where}: the member ${quote(name)} of ${serviceName} gives no Effect`);
    };
    return typeof member === "function" && !Effect.isEffect(member)
      ? Object.assign((...args: Array<unknown>) => faulty(member(...args)), member)
      : faulty(member);
  }

  return Layer.effect(
    service,
    Effect.map(service, (real) => {
      const missing = [...named.keys()].find((name) => !(name in Object(real)));
      if (missing === undefined) return replaceMembers(Object(real), withFaults) as Shape;
      throw new Misuse(`${where}: ${serviceName} has no method ${quote(missing)}`);
    }),
  );
}

/** `stated` is 0 for no delays, and undefined for the default. */
function withFault(
  effect: AnyEffect,
  name: string,
  errors: ReadonlyArray<unknown>,
  stated: Decision | 0 | undefined,
): AnyEffect {
  return Effect.withFiber((fiber) => {
    const list = faultListOf(caseOfFault("Fault.layer", fiber));
    const slot = list.next(mixKey(0, name), () => escapeLine(name));
    if (slot === undefined) return effect;
    const { cursor, rng, note } = slot;
    const isFree = fiber.getRef(Current)?.isOver === false &&
      isTestClock(fiber.getRef(Clock.Clock));
    const delays = stated ?? (isFree ? freeDelays : 0);
    const possible = [
      ...errors.length > 0 ? [FAILS_BEFORE, FAILS_AFTER] : [],
      ...delays ? [WAITS_BEFORE, WAITS_AFTER] : [],
    ];
    const kind = kinds.at(cursor, possible.length > 0 ? rng?.among(possible) : 0);
    if (!possible.includes(kind)) return effect;
    const moment = `${
      kind === FAILS_BEFORE || kind === WAITS_BEFORE ? "before" : "after"
    } its effect`;
    if (kind <= FAILS_AFTER) {
      const index = errorIndexes.at(cursor.next(), rng?.int(0, errors.length - 1));
      const error = errors[Math.min(index, errors.length - 1)];
      const fail = Effect.suspend(() => {
        note(() => `failed ${moment}, with ${printOnOneLine(error)}`);
        return Effect.fail(error);
      });
      return kind === FAILS_BEFORE ? fail : Effect.andThen(effect, fail);
    }
    const { max } = delays as Decision;
    const millis = (delays as Decision).at(cursor.next(), rng && pickDelay(rng, max));
    const wait = Effect.suspend(() => {
      note(() => `was delayed by ${millis} ms ${moment}`);
      return Effect.sleep(millis);
    });
    return kind === WAITS_BEFORE ? Effect.andThen(wait, effect) : Effect.tap(effect, wait);
  });
}
