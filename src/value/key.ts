/** Keys by which values are compared by structure. @module */
import { textOf, textOfCyclic, type Vertex } from "./canonical_text.ts";
import { containerRecipeOf, hasEquality } from "./effect_recipe.ts";
import { makeEqualityClassOf } from "./equality_classes.ts";
import {
  Accessor,
  classNameOf,
  descriptionOf,
  isObject,
  nameOf,
  peek,
  printAs,
  propertiesOf,
  type Property,
} from "./properties.ts";
import { recipeOf } from "./recipe.ts";

/**
 * Makes a function that gives values the same key when they are equal by structure, or by their
 * own `Equal`. Plain data has the same key in every process. Symbols, functions and objects that
 * cannot be looked into compare by identity; the function remembers those that it has seen.
 *
 * A large or cyclic part stands in its key as a 128-bit digest of all of it.
 */
export function makeKeyOf(): (value: unknown) => string {
  const keys = new Keys();
  return (value) => keys.of(value);
}

/** An object taken apart. */
interface Structure {
  readonly label: string;
  readonly values: ReadonlyArray<unknown>;
  readonly unordered?: boolean;
}

/** An object whose parts are being visited. */
interface Visit {
  readonly vertex: Vertex;
  readonly values: ReadonlyArray<unknown>;
}

class Keys {
  private readonly identities = new Map<unknown, string>();
  private readonly countsByName = new Map<string, number>();
  private readonly equalityClassOf = makeEqualityClassOf();

  of(value: unknown): string {
    if (!isObject(value)) return this.primitive(value);
    const vertices = new Map<object, Vertex>();
    const stack: Array<Visit> = [];
    const cyclic: Array<Vertex> = [];

    const enter = (part: unknown): Vertex | string => {
      if (!isObject(part)) return this.primitive(part);
      const known = vertices.get(part);
      if (known) return known;
      const structure = this.structureOf(part);
      if (typeof structure === "string") return structure;
      const { label, values, unordered = false } = structure;
      const vertex = { label, parts: [], unordered, text: "" };
      vertices.set(part, vertex);
      stack.push({ vertex, values });
      return vertex;
    };

    const root = enter(value);
    while (stack.length > 0) {
      const { vertex, values } = stack[stack.length - 1];
      if (vertex.parts.length < values.length) {
        vertex.parts.push(enter(values[vertex.parts.length]));
        continue;
      }
      stack.pop();
      // A part that has no text yet is an ancestor, or leads to one.
      if (vertex.parts.some((part) => typeof part !== "string" && !part.text)) cyclic.push(vertex);
      else vertex.text = textOf(vertex);
    }
    return typeof root === "string" ? root : root.text || textOfCyclic(root, cyclic);
  }

  private primitive(value: unknown): string {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value !== "symbol") return String(value);
    return this.identity(
      value,
      Symbol.keyFor(value) === undefined ? String(value) : `for ${String(value)}`,
    );
  }

  /** Values are numbered within their name, so most keys do not depend on what was seen before. */
  private identity(value: unknown, name: string): string {
    if (!this.identities.has(value)) {
      const number = this.countsByName.get(name) ?? 0;
      this.countsByName.set(name, number + 1);
      this.identities.set(value, `@${JSON.stringify(name)}${number}`);
    }
    return this.identities.get(value)!;
  }

  /** The object's structure, or its finished key if it has no parts to visit. */
  private structureOf(object: object): Structure | string {
    try {
      if (object instanceof Accessor) return { label: "get", values: [object.get] };
      const container = containerRecipeOf(object);
      if (!container && hasEquality(object)) return this.equalityClassOf(object);
      if (Array.isArray(object)) return this.array(object);
      if (typeof object === "function") return this.identity(object, nameOf(object));
      if (isOpaque(object)) return this.identity(object, classNameOf(object));

      const recipe = container ?? recipeOf(object);
      if (!recipe) return this.instance(object);
      const { callee, args, extras = [], unordered } = recipe;
      const values = unordered ? args[0] as Array<unknown> : args;
      if (extras.length === 0) return { label: JSON.stringify(callee), values, unordered };
      return this.record(callee, extras, unordered ? new Set(values) : values);
    } catch {
      return this.identity(object, "unreadable");
    }
  }

  private array(array: ReadonlyArray<unknown>): Structure {
    const name = classNameOf(array);
    const properties = propertiesOf(array);
    const last = array.length - 1;
    const isPlain = name === "Array" && properties.length === array.length &&
      (last < 0 || properties[last][0] === String(last));
    if (!isPlain) return this.record(name, properties, array.length);
    return { label: "", values: properties.map(([, item]) => item) };
  }

  private instance(object: object): Structure {
    const name = classNameOf(object);
    const properties = propertiesOf(object);
    const hasOnlyPrivateState = name !== "Object" && properties.length === 0;
    return hasOnlyPrivateState
      ? this.record(name, properties, descriptionOf(object))
      : this.record(name, properties);
  }

  private record(
    name: string,
    properties: ReadonlyArray<Property>,
    ...state: unknown[]
  ): Structure {
    const fields = properties
      .map(([key, value]) => ({ key: this.primitive(key), value }))
      .sort((a, b) => a.key < b.key ? -1 : 1);
    const prefix = name === "Object" ? "" : JSON.stringify(name);
    return {
      label: `${prefix}{${fields.map(({ key }) => key).join()}}`,
      values: [...fields.map(({ value }) => value), ...state],
    };
  }
}

function isOpaque(object: object): boolean {
  if (peek(object, printAs) !== undefined) return true;
  const tag = peek(object, Symbol.toStringTag);
  return tag === "Promise" || tag === "WeakMap" || tag === "WeakSet";
}
