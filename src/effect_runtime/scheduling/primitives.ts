/** Reads the private representation of Effects, and of the things that fibers wait on. @module */
import { isFiber } from "effect/Fiber";

/**
 * Whether the primitive is an `Effect.sync`, as every read or write of a Ref is. It is known by its
 * name and not its prototype, since the application may have its own copy of Effect.
 */
export const isSync = (primitive: object): boolean =>
  (primitive as Record<string, unknown>)["~effect/Effect/identifier"] === "Sync";

/** Whether what a primitive gave makes the fiber pause. Effect signals that with a symbol. */
export const isPause = (next: unknown): boolean => typeof next === "symbol";

/**
 * A hash of the source text of the functions in a primitive, which stands for its place in the
 * user's code. Effect has no public way to tell that place: a closure is a new object each time,
 * and spans are too coarse. Only picking and shrinking use the hash, and no token holds it, so a
 * change in Effect can make races harder to find but cannot make a result wrong.
 */
export function sourceHashOf(primitive: unknown): number {
  let hash = 0;
  for (const key of Object.keys(primitive ?? 0)) {
    const part = (primitive as Record<string, unknown>)[key];
    if (typeof part !== "function") continue;
    const text = Function.prototype.toString.call(part);
    // The length and two characters tell nearly all functions apart, at a constant cost.
    const { length } = text;
    const characters = text.charCodeAt(length >> 1) << 16 | text.charCodeAt(length - 4);
    hash = Math.imul(Math.imul(hash + length, 0x9e3779b1) ^ characters, 0x85ebca6b);
  }
  return hash;
}

/** Such as "Semaphore". It is read from the type id, so that no module need be loaded for it. */
export function kindOf(blockedOn: object): string {
  for (const key in blockedOn) {
    const kind = /^~effect\/(?:\w+\/)*?(\w+)$/.exec(key)?.[1];
    if (kind !== undefined && kind !== "Effect") return /queue$/.test(kind) ? "Queue" : kind;
  }
  return "callback";
}

/** A fiber is blocked on one thing, or on an array or a set of fibers. */
export const partsOf = (blockedOn: object): Array<object> =>
  Array.isArray(blockedOn) || blockedOn instanceof Set ? [...blockedOn] : [blockedOn];

/** Whether the wait is for a fiber, or for a collection of them. */
export const areFibers = (blockedOn: object): boolean =>
  isFiber(blockedOn) || Array.isArray(blockedOn) || blockedOn instanceof Set;
