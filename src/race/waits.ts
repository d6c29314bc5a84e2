/** Who waits on what. @module */
import * as Effect from "effect/Effect";
import { isFiber } from "effect/Fiber";
import { counted } from "../report/text.ts";
import type { AnyFiber } from "../decisions/trail.ts";
import { activityOf } from "../decisions/spans.ts";
import type { Strand } from "./strand.ts";

/** The most fibers that are listed, as waiting or as waited for. */
const [MAX_WAITING, MAX_AWAITED] = [20, 8];

/** No fiber can go on. */
export class DeadlockError extends Error {
  override readonly name = "DeadlockError";
}

/** The name of an Effect primitive, from its type id. That spares loading each one's module. */
function kindOf(primitive: object): string {
  for (const key in primitive) {
    const kind = /^~effect\/(?:\w+\/)*?(\w+)$/.exec(key)?.[1];
    if (kind !== undefined && kind !== "Effect") return /queue$/.test(kind) ? "Queue" : kind;
  }
  return "callback";
}

const partsOf = (on: object): Array<object> =>
  Array.isArray(on) || on instanceof Set ? [...on] : [on];

/** Whether a wait is for a fiber, or for a collection of them. */
export const areFibers = (on: object): boolean =>
  isFiber(on) || Array.isArray(on) || on instanceof Set;

/**
 * Whether no plain callback is likely to end the waits: the fibers wait only for each other, or
 * also for several semaphores. A lone semaphore may be a signal.
 */
export function areHopeless(strands: ReadonlyMap<AnyFiber, Strand>): boolean {
  const awaited = [...strands.values()].flatMap(({ wait }) => wait?.on ? partsOf(wait.on) : []);
  const isInside = (part: object): boolean =>
    part === Effect.never || (isFiber(part) && (strands.has(part) || !!part.pollUnsafe()));
  const others = new Set(awaited.filter((part) => !isInside(part)));
  return others.size !== 1 && [...others].every((part) => kindOf(part) === "Semaphore");
}

/** A line for each blocked fiber. Primitives are numbered in the order they are mentioned. */
export function describeWaits(strands: ReadonlyMap<AnyFiber, Strand>): string {
  const numbers = new Map<object, number>();
  const nameOf = (part: object): string => {
    if (isFiber(part)) return strands.get(part)?.name ?? "a fiber outside Race.explore";
    if (part === Effect.never) return "Effect.never";
    if (!numbers.has(part)) numbers.set(part, numbers.size + 1);
    return `${kindOf(part)} #${numbers.get(part)}`;
  };
  const describe = ({ name, fiber, wait }: Strand): string => {
    const parts = wait!.on && partsOf(wait!.on).filter((one) => !isFiber(one) || !one.pollUnsafe());
    const what = parts && firstFew(parts, MAX_AWAITED, nameOf, "other").join(", ");
    const activity = activityOf(fiber.cache.span);
    return `${name}${activity && `, in ${activity},`} waits on ${what ?? "a promise or a timer"}`;
  };
  const blocked = [...strands.values()].filter(({ name, wait }) =>
    wait !== undefined && !(isFiber(wait.on) && strands.get(wait.on)?.givenName === name)
  );
  return firstFew(blocked, MAX_WAITING, describe, "more fiber").join("\n");
}

function firstFew<A>(
  items: ReadonlyArray<A>,
  most: number,
  describe: (item: A) => string,
  thing: string,
): Array<string> {
  const texts = items.slice(0, most).map(describe);
  return items.length > most ? [...texts, `and ${counted(items.length - most, thing)}`] : texts;
}
