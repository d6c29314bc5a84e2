/** How to build the platform's objects and errors again. @module */
import * as Data from "effect/Data";
import {
  classNameOf,
  classNamesOf,
  isIndex,
  peek,
  propertiesOf,
  type Property,
} from "./properties.ts";

/** The call that builds a value whose state is more than its properties. */
export interface Recipe {
  readonly callee: string;
  readonly args: ReadonlyArray<unknown>;
  /** The one argument is a list whose order means nothing. */
  readonly unordered?: boolean;
  /** The one argument holds the value's own properties. */
  readonly takesProperties?: boolean;
  /** Properties to assign to what the call gives. */
  readonly extras?: ReadonlyArray<Property>;
}

/** How to build one of the platform's objects, an error, or an instance of a `Data` class. */
export function recipeOf(object: object): Recipe | undefined {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype || prototype === null) return undefined;
  try {
    const name = classNameOf(object);
    if (object instanceof Data.Class || object instanceof Data.Error) return data(object, name);
    const classes = classNamesOf(object);
    if (classes.has("Error")) return error(object, name, classes);
    return builtIn(object, name, classes) ?? fetchType(object, name);
  } catch {
    // It has a built-in's prototype but not its state.
    return undefined;
  }
}

function data(object: object, name: string): Recipe {
  const fields = propertiesOf(object).filter(([key, value]) => key !== "_tag" || value !== name);
  if (object instanceof Error) {
    for (const key of ["message", "cause"]) {
      const hidden = Object.getOwnPropertyDescriptor(object, key);
      if (hidden?.value && !hidden.enumerable) fields.push([key, hidden.value]);
    }
  }
  const args = fields.length > 0 ? [Object.fromEntries(fields)] : [];
  return { callee: `new ${name}`, args, takesProperties: true };
}

function error(object: object, name: string, classes: ReadonlySet<string>): Recipe {
  const callee = `new ${name}`;
  if (classes.has("DOMException")) {
    return { callee, args: slots(DOMException, object, "message", "name") };
  }
  const args = [peek(object, "message")];
  if (classes.has("AggregateError")) args.unshift(peek(object, "errors"));
  if (Object.hasOwn(object, "cause")) args.push({ cause: peek(object, "cause") });
  const extras = propertiesOf(object).filter(([key, value]) =>
    key === "name" ? value !== name : key !== "message" && key !== "cause" && key !== "stack"
  );
  return { callee, args, extras };
}

// State is read through the built-in's own methods, because a subclass may override them.
function builtIn(object: object, name: string, classes: ReadonlySet<string>): Recipe | undefined {
  const callee = `new ${name}`;
  const make = (...args: Array<unknown>) => ({ callee, args, extras: propertiesOf(object) });
  if (classes.has("Map")) {
    return { ...make([...Map.prototype.entries.call(object)]), unordered: true };
  }
  if (classes.has("Set")) {
    return { ...make([...Set.prototype.values.call(object)]), unordered: true };
  }
  if (classes.has("Date")) {
    const time = Date.prototype.getTime.call(object);
    return make(Number.isNaN(time) ? NaN : new Date(time).toISOString());
  }
  if (classes.has("RegExp")) return make(...slots(RegExp, object, "source", "flags"));
  if (classes.has("URL")) return { callee, args: slots(URL, object, "href") };
  if (classes.has("URLSearchParams")) {
    return { callee, args: [URLSearchParams.prototype.toString.call(object)] };
  }
  if (classes.has("ArrayBuffer")) {
    return make(new Uint8Array(ArrayBuffer.prototype.slice.call(object, 0)));
  }
  if (classes.has("DataView")) {
    const window = slots(DataView, object, "buffer", "byteOffset", "byteLength");
    return make(Reflect.construct(Uint8Array, window).slice().buffer);
  }
  if (ArrayBuffer.isView(object)) {
    const items = [...Uint8Array.prototype.values.call(object)];
    return { callee: name === "Buffer" ? "Buffer.from" : callee, args: [items] };
  }
  for (const box of [Number, String, Boolean, BigInt, Symbol]) {
    if (!classes.has(box.name)) continue;
    const extras = propertiesOf(object).filter(([key]) => !isIndex(key));
    return { callee: "Object", args: [Reflect.apply(box.prototype.valueOf, object, [])], extras };
  }
  const tag = peek(object, Symbol.toStringTag);
  if (typeof tag === "string" && tag.startsWith("Temporal.")) {
    return { callee: `${tag}.from`, args: [String(object)] };
  }
  return undefined;
}

/** The types of `fetch`. A body, or a file's content, cannot be read synchronously, and is left out. */
function fetchType(object: object, name: string): Recipe | undefined {
  const make = (...args: Array<unknown>) => ({ callee: `new ${name}`, args });
  switch (peek(object, Symbol.toStringTag) ?? name) {
    case "Headers":
      return make([...Headers.prototype.entries.call(object)]);
    case "FormData":
      return { callee: name, args: [[...FormData.prototype.entries.call(object)]] };
    case "Blob":
    case "File": {
      const [type, size] = slots(Blob, object, "type", "size");
      const own = object instanceof File && { name: slots(File, object, "name")[0] };
      return { callee: name, args: [{ ...own, type, size }] };
    }
    case "Request": {
      const [url, method, headers] = slots(Request, object, "url", "method", "headers");
      return make(url, { method, headers });
    }
    case "Response": {
      const [status, headers] = slots(Response, object, "status", "headers");
      return make(null, { status, headers });
    }
  }
}

function slots(type: { prototype: object }, object: object, ...keys: string[]): Array<unknown> {
  return keys.map((key) => Reflect.get(type.prototype, key, object));
}
