/** Whether a value has a legacy schema's type. The packages' own `is` is not at hand. @module */
import { escape } from "effect/RegExp";
import { isObject } from "../../../value/properties.ts";
import { annotation, type Node, type NodeOf } from "./ast.ts";

/** Whether `value` is of the node's `Type`. */
export function accepts(node: Node, value: unknown): boolean {
  switch (node._tag) {
    case "NeverKeyword":
      return false;
    case "AnyKeyword":
    case "UnknownKeyword":
    case "VoidKeyword":
      return true;
    case "ObjectKeyword":
      return isObject(value);
    case "Literal":
      return value === node.literal;
    case "UniqueSymbol":
      return value === node.symbol;
    case "Enums":
      return node.enums.some(([, member]) => member === value);
    case "TemplateLiteral":
      return typeof value === "string" && new RegExp(`^${patternOf(node)}$`).test(value);
    case "TupleType":
      return Array.isArray(value) && acceptsArray(node, value);
    case "TypeLiteral":
      return acceptsObject(node, value);
    case "Union":
      return node.types.some((member) => accepts(member, value));
    case "Suspend":
      return accepts(node.f(), value);
    case "Refinement":
      return accepts(node.from, value) && node.filter(value, {}, node)._tag === "None";
    case "Transformation":
      return accepts(node.to, value);
    case "Declaration": {
      // Encoding takes the `Type` of the parameters, but that of a class takes plain objects too.
      const parser = annotation(node, "Surrogate") ? node.decodeUnknown : node.encodeUnknown;
      const { _tag } = parser(...node.typeParameters)(value, {}, node);
      return _tag !== "Left" && _tag !== "Failure";
    }
    default:
      return `${typeof value}keyword` === node._tag.toLowerCase();
  }
}

function patternOf(node: Node): string {
  switch (node._tag) {
    case "TemplateLiteral":
      return escape(node.head) +
        node.spans.map(({ type, literal }) => patternOf(type) + escape(literal)).join("");
    case "Union":
      return `(?:${node.types.map(patternOf).join("|")})`;
    case "Literal":
      return escape(String(node.literal));
    case "NumberKeyword":
      return String.raw`[+-]?\d*\.?\d+(?:[Ee][+-]?\d+)?`;
    default:
      return "[^]*";
  }
}

function acceptsArray({ elements, rest }: NodeOf<"TupleType">, array: Array<unknown>): boolean {
  const trailing = rest.slice(1);
  const end = array.length - trailing.length;
  if (end < elements.filter(({ isOptional }) => !isOptional).length) return false;
  return array.every((element, i) => {
    const position = i >= end ? trailing[i - end] : elements[i] ?? rest[0];
    return position !== undefined && accepts(position.type, element);
  });
}

function acceptsObject(node: NodeOf<"TypeLiteral">, value: unknown): boolean {
  const { propertySignatures: properties, indexSignatures: indexes } = node;
  if (properties.length + indexes.length === 0) return value !== null && value !== undefined;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  const object = value as Record<PropertyKey, unknown>;
  return properties.every(({ name, type, isOptional }) =>
    (isOptional && !Object.hasOwn(object, name)) || accepts(type, object[name])
  ) && indexes.every(({ parameter, type }) =>
    Reflect.ownKeys(object).every((key) =>
      !accepts(parameter, key) || accepts(type, object[key])
    )
  );
}
