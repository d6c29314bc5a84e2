/**
 * Reads objects without running their getters. A proxy can still make any of these throw.
 * @module
 */

/** An object or function with a method under this key prints itself. */
export const printAs: unique symbol = Symbol.for("@whittle/check/printAs");

/** Stands in for the value of a property that only running `get` would give. */
export class Accessor {
  constructor(readonly get: unknown) {}
}

/** A key and its value. */
export type Property = readonly [key: string | symbol, value: unknown];

/** A proxy can give a new prototype each time it is asked, so the chain may be endless. */
const MAX_PROTOTYPES = 1_000;

/** Whether the value can have properties of its own. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** The value that a descriptor holds, or an `Accessor` in its place. */
export function valueIn(descriptor: PropertyDescriptor): unknown {
  return "value" in descriptor ? descriptor.value : new Accessor(descriptor.get);
}

/** The object's own enumerable properties, symbols included. */
export function propertiesOf(object: object): Array<Property> {
  const properties: Array<Property> = [];
  for (const key of Reflect.ownKeys(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    if (descriptor?.enumerable) properties.push([key, valueIn(descriptor)]);
  }
  return properties;
}

/** An own or inherited property; `undefined` if it is missing or a getter. */
export function peek(object: object, key: PropertyKey): unknown {
  let owner: object | null = object;
  for (let depth = 0; owner !== null && depth < MAX_PROTOTYPES; depth++) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor.value;
    owner = Object.getPrototypeOf(owner);
  }
  return undefined;
}

/** Whether the key is an array index. */
export function isIndex(key: string | symbol): boolean {
  return typeof key === "string" && key === String(Number(key) >>> 0) && key !== "4294967295";
}

/** The name of a function or class; empty if it has none. */
export function nameOf(callable: object): string {
  const name = peek(callable, "name");
  return typeof name === "string" ? name : "";
}

/** The name of the object's class: "Object" if it is plain or has no prototype. */
export function classNameOf(object: object): string {
  const prototype = Object.getPrototypeOf(object);
  const constructor = prototype && peek(prototype, "constructor");
  return isObject(constructor) ? nameOf(constructor) || "Anonymous" : "Object";
}

/**
 * The names of the object's class and of all that it extends. Unlike `instanceof`, they also
 * identify a built-in of another realm, such as a `Map` that Node made for a test under Jest.
 */
export function classNamesOf(object: object): Set<string> {
  const names = new Set<string>();
  let prototype: object | null = Object.getPrototypeOf(object);
  for (let depth = 0; prototype !== null && depth < MAX_PROTOTYPES; depth++) {
    const constructor = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    if (isObject(constructor)) names.add(nameOf(constructor));
    prototype = Object.getPrototypeOf(prototype);
  }
  return names;
}

/** What an instance's own `toString` says. It can tell apart instances with only private fields. */
export function descriptionOf(object: object): string | undefined {
  const method = peek(object, "toString");
  if (typeof method !== "function" || method === Object.prototype.toString) return undefined;
  try {
    return String(method.call(object));
  } catch {
    return undefined;
  }
}
