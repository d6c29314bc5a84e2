/** Copies of values, made before a test can mutate them. @module */
import { isObject, peek, printAs } from "./properties.ts";

/**
 * A deep copy of plain data: arrays, plain objects, Map, Set, Date and binary data, with their
 * holes, cycles and shared parts. Everything else is shared. It never throws and runs no getter.
 */
export function snapshot<A>(value: A): A {
  if (!isObject(value)) return value;
  const copies = new Map<object, object>();
  const copyOf = (part: unknown): unknown => {
    if (!isObject(part)) return part;
    if (!copies.has(part)) copies.set(part, emptyCopyOf(part, copyOf) ?? part);
    return copies.get(part);
  };
  const root = copyOf(value);
  // Iterating a Map also visits what is added meanwhile, so it is the work list too.
  for (const [original, copy] of copies) {
    if (copy === original) continue;
    try {
      fill(copy, original, copyOf);
    } catch {
      // A proxy refused halfway. Its copy keeps what could be read.
    }
  }
  return root as A;
}

type CopyOf = (part: unknown) => unknown;

/** A copy that lacks the object's parts, or `undefined` if the object is not plain data. */
function emptyCopyOf(object: object, copyOf: CopyOf): object | undefined {
  try {
    if (typeof object === "function" || peek(object, printAs) !== undefined) return undefined;
    if (ArrayBuffer.isView(object)) return copyOfView(object, copyOf);
    const prototype = Object.getPrototypeOf(object);
    // Each case first makes a call that throws if the object is not what its prototype claims.
    switch (builtInClassOf(prototype)) {
      case "Object":
        return Reflect.ownKeys(object) && Object.create(prototype);
      case "Array":
        return Array.isArray(object) ? [] : undefined;
      case "Map":
        return Map.prototype.keys.call(object) && new Map();
      case "Set":
        return Set.prototype.keys.call(object) && new Set();
      case "Date":
        return new Date(Date.prototype.getTime.call(object));
      case "ArrayBuffer":
        return ArrayBuffer.prototype.slice.call(object, 0);
    }
  } catch {
    // It cannot be read, so it is shared.
  }
  return undefined;
}

/** The name of the built-in class that has this prototype. It may belong to another realm. */
function builtInClassOf(prototype: object | null): string | undefined {
  if (prototype === null || prototype === Object.prototype) return "Object";
  if (prototype === Array.prototype) return "Array";
  const constructor = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  if (typeof constructor !== "function") return undefined;
  const source = Function.prototype.toString.call(constructor);
  return /\[native code\]\s*\}$/.test(source.slice(-30)) ? constructor.name : undefined;
}

function copyOfView(view: ArrayBufferView, copyOf: CopyOf): object {
  if (peek(view, Symbol.toStringTag) !== "DataView") return Uint8Array.prototype.slice.call(view);
  return new DataView(copyOf(view.buffer) as ArrayBuffer, view.byteOffset, view.byteLength);
}

function fill(copy: object, original: object, copyOf: CopyOf): void {
  if (ArrayBuffer.isView(copy)) return;
  if (copy instanceof Map) {
    Map.prototype.forEach.call(original, (value, key) => copy.set(copyOf(key), copyOf(value)));
  } else if (copy instanceof Set) {
    Set.prototype.forEach.call(original, (item) => copy.add(copyOf(item)));
  }
  for (const key of Reflect.ownKeys(original)) {
    const descriptor = Object.getOwnPropertyDescriptor(original, key)!;
    if ("value" in descriptor) descriptor.value = copyOf(descriptor.value);
    Object.defineProperty(copy, key, descriptor);
  }
  if (!Object.isExtensible(original)) Object.preventExtensions(copy);
}
