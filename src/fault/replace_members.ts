/** A view of an object in which some members are replaced. @module */

type AnyFunction = (...args: Array<unknown>) => unknown;

/**
 * Gives what `replace` makes of each member of `target` that has a string key. Methods are bound to
 * `target`, so that private fields and built-in objects work, and calls within it are not replaced.
 */
export function replaceMembers(
  target: object,
  replace: (name: string, member: unknown) => unknown,
): object {
  const known = new Map<PropertyKey, { member: unknown; replaced: unknown }>();
  // A proxy must agree with a frozen target, so it gets an empty target of its own.
  const empty = typeof target === "function" ? (target as AnyFunction).bind(undefined) : {};
  return new Proxy(empty, {
    get(_, key) {
      const member = Reflect.get(target, key);
      if (key === "constructor") return member;
      if (!known.has(key) || known.get(key)!.member !== member) {
        const bound = typeof member === "function"
          ? Object.assign(member.bind(target), member)
          : member;
        const isKept = typeof key === "symbol" || key in Object.prototype;
        known.set(key, { member, replaced: isKept ? bound : replace(key, bound) });
      }
      return known.get(key)!.replaced;
    },
    set: (_, key, value) => Reflect.set(target, key, value),
    has: (_, key) => key in target,
    ownKeys: () => Reflect.ownKeys(target),
    getPrototypeOf: () => Reflect.getPrototypeOf(target),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target, key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
}
