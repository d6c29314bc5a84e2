/** Translates the type side of a legacy schema to a shape. @module */
import { type Checks, demand } from "../../checks.ts";
import { anyObject } from "../../compiler/primitives.ts";
import {
  anyOf,
  filtered,
  generated,
  literal,
  refined,
  type Shape,
  translator,
} from "../../shape.ts";
import { overridden, OVERRIDE } from "../override.ts";
import { type NodeReader, objectShape } from "../signatures.ts";
import { annotation, nameOf, type Node, type NodeOf } from "./ast.ts";
import { checkOf } from "./checks.ts";
import { accepts } from "./guard.ts";
import { fromHook } from "./hooks.ts";

/** The shape of a schema's `Type`. */
export const legacyShape = (node: Node): Shape => new Reader().shapeOf(node);

/** In a template of `@effect/schema`, a string cannot hold a line break. */
const isOneLine = demand("the template", (value) => !/[\n\r\u2028\u2029]/.test(String(value)));

class Reader implements NodeReader<Node> {
  readonly guardOf = (node: Node): (value: unknown) => boolean => (value) => accepts(node, value);

  readonly shapeOf: (node: Node) => Shape = translator((node: Node) => {
    const override = node.annotations[Symbol.for(OVERRIDE)];
    if (override !== undefined) return filtered(overridden(override), demandsOf(node));
    // The packages put an `arbitrary` annotation on patterns, which ignores the other checks.
    const isPattern = node._tag === "Refinement" && checkOf(node).hints.patterns !== undefined;
    const hasHook = annotation(node, "Arbitrary") !== undefined;
    return hasHook && !isPattern && node._tag !== "Declaration"
      ? this.annotated(node)
      : this.plain(node);
  });

  /** Uses the user's `arbitrary` annotation if the stand-in can run it, and else the schema. */
  private annotated(node: Node): Shape {
    return {
      kind: "custom",
      build: (checks, site, compile) => {
        const from = node._tag === "Refinement" ? [this.shapeOf(node.from)] : [];
        const parameters = from.map((shape) => () => compile(shape, site.at("")));
        try {
          const gen = fromHook(node, parameters, checks, site);
          return compile(generated(() => gen), site, demandsOf(node));
        } catch {
          return compile(this.plain(node), site, checks);
        }
      },
    };
  }

  private plain(node: Node): Shape {
    const { shapeOf } = this;
    switch (node._tag) {
      case "NeverKeyword":
        return { kind: "never" };
      case "UndefinedKeyword":
      case "VoidKeyword":
        return literal(undefined);
      case "AnyKeyword":
      case "UnknownKeyword":
        return { kind: "unknown" };
      case "ObjectKeyword":
        return generated(anyObject);
      case "BooleanKeyword":
        return { kind: "boolean" };
      case "NumberKeyword":
        return { kind: "number" };
      case "BigIntKeyword":
        return { kind: "bigint" };
      case "StringKeyword":
        return { kind: "string" };
      case "SymbolKeyword":
        return { kind: "symbol" };
      case "Literal":
        return literal(node.literal);
      case "UniqueSymbol":
        return literal(node.symbol);
      case "Enums":
        return { kind: "filtered", from: anyOf(node.enums.map(([, value]) => literal(value))) };
      case "TemplateLiteral": {
        const spans = node.spans.flatMap((span) => [
          filtered(shapeOf(span.type), [isOneLine]),
          literal(span.literal),
        ]);
        return { kind: "template", parts: [literal(node.head), ...spans] };
      }
      case "TupleType": {
        const [rest, ...trailing] = node.rest.map(({ type }) => shapeOf(type));
        const leading = node.elements.map(({ type }) => shapeOf(type));
        const required = node.elements.findLastIndex(({ isOptional }) => !isOptional) + 1;
        return { kind: "array", leading, required, rest, trailing };
      }
      case "TypeLiteral":
        return objectShape(this, {
          properties: node.propertySignatures,
          indexes: node.indexSignatures,
        });
      case "Union":
        return { kind: "union", members: node.types.map(shapeOf) };
      case "Refinement":
        return refined(shapeOf(node.from), [checkOf(node)]);
      case "Transformation":
        return { kind: "union", members: [shapeOf(node.to)] };
      case "Suspend":
        return { kind: "recursive", get: () => shapeOf(node.f()) };
      case "Declaration":
        return this.declared(node);
      default:
        return {
          kind: "unsupported",
          reason: `the kind of node ${(node as Node)._tag} is not known`,
        };
    }
  }

  private declared(node: NodeOf<"Declaration">): Shape {
    const problem = `there is no way to build ${nameOf(node) ?? "a declared type"}`;
    const advice = "give it a generator with withGen";
    if (annotation(node, "Arbitrary") === undefined) {
      return { kind: "unsupported", reason: `${problem}; ${advice}` };
    }
    return {
      kind: "custom",
      build: (checks, site, compile) => {
        const gens = node.typeParameters.map((type) => compile(this.shapeOf(type), site.at("")));
        try {
          return fromHook(node, gens.map((gen) => () => gen), checks, site);
        } catch (error) {
          const reason = `${problem} from its arbitrary annotation (${error}); ${advice}`;
          return site.refuse(reason, error);
        }
      },
    };
  }
}

/** All that a node demands, with each refinement apart, so that the one that fails can be named. */
function demandsOf(node: Node): Checks {
  const checks = [];
  for (; node._tag === "Refinement"; node = node.from) checks.unshift(checkOf(node));
  const base = node;
  return [demand("the schema's type", (value) => accepts(base, value)), ...checks];
}
