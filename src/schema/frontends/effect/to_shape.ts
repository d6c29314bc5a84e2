/** Translates an `effect/Schema` to a shape. @module */
import * as Effect from "effect/Effect";
import * as Schema from "effect/Schema";
import * as SchemaAST from "effect/SchemaAST";
import * as SchemaParser from "effect/SchemaParser";
import { demand } from "../../checks.ts";
import { anyObject } from "../../compiler/primitives.ts";
import {
  anyOf,
  filtered,
  generated,
  literal,
  type Shape,
  translator,
  withRules,
} from "../../shape.ts";
import { MAX_NESTING } from "../../site.ts";
import { overridden, OVERRIDE } from "../override.ts";
import { type NodeReader, objectShape } from "../signatures.ts";
import { checksOf, filtersOf } from "./checks.ts";
import { parsed } from "./conversion.ts";
import { declared } from "./declarations.ts";

type Node = SchemaAST.AST;

/** The shape of one side of a schema: `side` is `SchemaAST.toType` or `toEncoded`. */
export function shapeOfSide(ast: Node, side: (ast: Node) => Node): Shape {
  try {
    return new Reader().shapeOf(side(ast));
  } catch (error) {
    // `side` walks the whole schema before our own limit is checked, and may overflow the stack.
    if (!(error instanceof RangeError)) throw error;
    return { kind: "unsupported", reason: `the schema nests more than ${MAX_NESTING} deep` };
  }
}

/** Translates the nodes of one schema, and ignores their transformations. */
export class Reader implements NodeReader<Node> {
  readonly guardOf = (ast: Node): (value: unknown) => boolean => SchemaParser.is(Schema.make(ast));

  readonly shapeOf: (ast: Node) => Shape = translator((ast: Node) => this.translate(ast));

  protected translate(ast: Node): Shape {
    const override = [ast, ...filtersOf(ast), ast.context]
      .map((part) => part?.annotations?.[OVERRIDE]).findLast((gen) => gen !== undefined);
    if (override !== undefined) {
      const validate = SchemaParser.decodeUnknownEffect(Schema.make(ast));
      const kept = (value: unknown) => Effect.mapEager(validate(value), () => value);
      const problem = "the generator in the annotation gave no valid value";
      return withRules(parsed(overridden(override), kept, problem), () => this.checked(ast));
    }
    return this.checked(ast);
  }

  protected isOptional(ast: Node): boolean {
    return SchemaAST.isOptional(ast);
  }

  private checked(ast: Node): Shape {
    const shape = this.unchecked(ast);
    const checked = { ...shape, checks: [...shape.checks ?? [], ...checksOf(ast)] };
    if (ast._tag !== "Union" || ast.options?.mode !== "oneOf") return checked;
    return filtered(checked, [demand("exactly one member of the union", this.guardOf(ast))]);
  }

  protected unchecked(ast: Node): Shape {
    const { shapeOf } = this;
    switch (ast._tag) {
      case "Never":
        return { kind: "never" };
      case "Null":
        return literal(null);
      case "Undefined":
      case "Void":
        return literal(undefined);
      case "Any":
      case "Unknown":
        return { kind: "unknown" };
      case "ObjectKeyword":
        return generated(anyObject);
      case "Boolean":
        return { kind: "boolean" };
      case "Number":
        return { kind: "number" };
      case "BigInt":
        return { kind: "bigint" };
      case "String":
        return { kind: "string" };
      case "Symbol":
        return { kind: "symbol" };
      case "Literal":
        return literal(ast.literal);
      case "UniqueSymbol":
        return literal(ast.symbol);
      case "Enum":
        return { kind: "filtered", from: anyOf(ast.enums.map(([, value]) => literal(value))) };
      case "TemplateLiteral": {
        const fits = demand("the template", this.guardOf(new SchemaAST.TemplateLiteral(ast.parts)));
        return { kind: "template", parts: ast.parts.map(shapeOf), checks: [fits] };
      }
      case "Arrays": {
        const [rest, ...trailing] = ast.rest.map(shapeOf);
        const required = ast.elements.findLastIndex((type) => !this.isOptional(type)) + 1;
        return { kind: "array", leading: ast.elements.map(shapeOf), required, rest, trailing };
      }
      case "Objects":
        return this.object(ast);
      case "Union":
        return { kind: "union", members: ast.types.map(shapeOf) };
      case "Suspend":
        return { kind: "recursive", get: () => shapeOf(ast.thunk()) };
      case "Declaration":
        return declared(ast, shapeOf);
      default:
        return {
          kind: "unsupported",
          reason: `the kind of node ${(ast as Node)._tag} is not known`,
        };
    }
  }

  private object(ast: SchemaAST.Objects): Shape {
    const properties = ast.propertySignatures
      .map(({ name, type }) => ({ name, type, isOptional: this.isOptional(type) }));
    const names = filtersOf(ast).map(({ annotations }) => annotations?.representation)
      .find((check) => check?.id === "effect/schema/isPropertyNames")?.schemas?.[0];
    const indexes = ast.indexSignatures.map(({ parameter, type }) => {
      const isAnyString = parameter._tag === "String" && parameter.checks === undefined;
      return { parameter: isAnyString ? names ?? parameter : parameter, type };
    });
    return objectShape(this, { properties, indexes });
  }
}
