/** Objects as TypeScript types them: properties, and index signatures that may overlap. @module */
import { demand } from "../checks.ts";
import { anyOf, filtered, type Shape } from "../shape.ts";

/** How the nodes of one library's schemas are read. */
export interface NodeReader<Node> {
  readonly shapeOf: (node: Node) => Shape;
  readonly guardOf: (node: Node) => (value: unknown) => boolean;
}

/** The members of an object type. */
interface Members<Node> {
  readonly properties: ReadonlyArray<{ name: PropertyKey; type: Node; isOptional: boolean }>;
  readonly indexes: ReadonlyArray<{ readonly parameter: Node; readonly type: Node }>;
}

/** Objects in which each value meets its own type and that of every signature over its key. */
export function objectShape<Node>(
  { shapeOf, guardOf }: NodeReader<Node>,
  { properties, indexes }: Members<Node>,
): Shape {
  const signatures = indexes.map(({ parameter, type }) => {
    const isKey = guardOf(parameter);
    const covers = (key: PropertyKey) => isKey(key) || (isNumeric(key) && isKey(Number(key)));
    const key: Shape = { kind: "mapped", from: shapeOf(parameter), map: toKey };
    return { key, value: shapeOf(type), covers, accepts: guardOf(type) };
  });

  const fields = properties.map(({ name, type, isOptional }) => {
    const [key, own] = [toKey(name), shapeOf(type)];
    const over = signatures.filter(({ covers }) => covers(key));
    if (over.length === 0) return { key, shape: own, isOptional };
    const tests = [guardOf(type), ...over.map(({ accepts }) => accepts)];
    const fitsAll = demand("its index signatures", (value) => tests.every((test) => test(value)));
    const shape = filtered(anyOf([own, ...over.map(({ value }) => value)]), [fitsAll]);
    return { key, shape, isOptional };
  });

  const names = new Set(fields.map(({ key }) => key));
  const others = signatures.map((own) => {
    const fits = demand("the other members of the object", (entry) => {
      const [key, value] = entry as [PropertyKey, unknown];
      return !names.has(key) &&
        signatures.every((other) => other === own || !other.covers(key) || other.accepts(value));
    });
    return { key: own.key, value: own.value, fits };
  });
  return { kind: "object", fields, others };
}

const toKey = (key: unknown): PropertyKey => typeof key === "symbol" ? key : String(key);

const isNumeric = (key: PropertyKey): boolean =>
  typeof key === "string" && /^(?:[+-]?(?:\d*\.?\d+(?:e[+-]?\d+)?|Infinity)|NaN)$/i.test(key);
