/** Translates the input side of an ArkType type to a shape. @module */
import { json } from "../../../gen/values.ts";
import { filter } from "../../../gen/filter.ts";
import type { Check, Hints } from "../../checks.ts";
import { anyObject } from "../../compiler/primitives.ts";
import { anyOf, generated, literal, refined, type Shape, translator } from "../../shape.ts";
import { OVERRIDE } from "../override.ts";
import { objectOf, recursive, unknownKind } from "./common_shapes.ts";
import { atLeast, atMost, matching, named, urls } from "./hints.ts";
import { instancesOf } from "./instances.ts";
import { refinedBy, transformed } from "./refinements.ts";
import { type StandardSchema, unlessOverridden, validated } from "./validation.ts";

type Nodes = ReadonlyArray<ArkType>;

/** A type, or a constraint in one. It has the fields of all kinds, and each kind has only some. */
export interface ArkType extends StandardSchema {
  readonly kind: string;
  readonly description: string;
  readonly meta: { readonly [OVERRIDE]?: () => unknown; readonly keyword?: string };
  readonly children: Nodes;
  readonly inner: Inner;
  readonly resolution: ArkType;
  allows(value: unknown): boolean;
  configure(meta: object, selector: string): ArkType;
}

interface Inner extends
  Readonly<
    Partial<Record<"structure" | "sequence" | "variadic" | "in" | "declaredOut", ArkType>>
  >,
  Readonly<
    Partial<Record<"required" | "optional" | "index" | "prefix" | "optionals" | "postfix", Nodes>>
  > {
  readonly domain: string;
  readonly proto: new () => unknown;
  readonly unit: unknown;
  readonly branches: Nodes;
  readonly morphs: Nodes;
  readonly defaultables?: ReadonlyArray<readonly [ArkType, unknown]>;
  readonly key: PropertyKey;
  readonly value: ArkType;
  readonly signature: ArkType;
  readonly rule: never;
  readonly flags?: string;
  readonly exclusive?: boolean;
}

/** A copy of the type that carries the generator. ArkType tells functions apart by identity. */
export const arkTypeWithGen = (type: ArkType, gen: unknown): ArkType =>
  type.configure({ [OVERRIDE]: () => gen }, "self");

/** The shape of the inputs that a type accepts. */
export const arkTypeShape = (type: ArkType): Shape => new Reader().shapeOf(type);

const ANYTHING: Shape = { kind: "unknown" };

/** The domain or the class that an intersection narrows. */
const basisOf = (node: ArkType): ArkType | undefined =>
  node.children.find(({ kind }) => kind === "domain" || kind === "proto");

class Reader {
  readonly shapeOf: (node: ArkType) => Shape = translator((node: ArkType) => {
    const basis = node.kind === "intersection" ? basisOf(node) : undefined;
    const override = node.meta[OVERRIDE] ?? basis?.meta[OVERRIDE];
    return unlessOverridden(override?.(), node, () => this.own(node));
  });

  private own(node: ArkType): Shape {
    const { shapeOf } = this;
    const { inner } = node;
    switch (node.kind) {
      case "unit":
        return literal(inner.unit);
      case "domain":
        return inner.domain === "object"
          ? generated(anyObject)
          : { kind: inner.domain as "string" };
      case "proto":
        return instancesOf(inner.proto);
      case "union":
        return anyOf(inner.branches.map(shapeOf));
      case "alias":
        return recursive(() => shapeOf(node.resolution));
      case "morph": {
        const { morphs } = inner;
        const input = inner.in ?? (morphs[0].kind ? morphs[0] : undefined);
        const output = morphs.slice(1).findLast(({ kind }) => kind) ?? inner.declaredOut;
        return transformed(node, input ? shapeOf(input) : ANYTHING, output && shapeOf(output));
      }
      case "intersection":
        return this.intersection(node);
      default:
        return unknownKind(node.kind);
    }
  }

  private intersection(node: ArkType): Shape {
    const [basis, { structure }] = [basisOf(node), node.inner];
    const constraints = node.children.filter((child) => child !== basis && child !== structure);
    if (constraints.some(({ meta }) => meta.keyword === "object.json")) {
      return generated(() =>
        filter(json(), (value) => typeof value === "object" && value !== null)
      );
    }
    const base = structure ? this.structure(structure.inner) : basis && this.own(basis);
    const shape = refined(base ?? ANYTHING, constraints.flatMap((one) => checkOf(one) ?? []));
    const predicates = constraints.filter(({ kind }) => kind === "predicate");
    if (predicates.some((one) => hintsOf(one) === undefined)) return refinedBy(node, shape);
    return predicates.length > 0 || structure?.inner.index ? validated(shape, node) : shape;
  }

  private structure({ sequence, required = [], optional = [], index = [] }: Inner): Shape {
    const { shapeOf } = this;
    if (sequence !== undefined) {
      const { prefix = [], defaultables = [], optionals = [], variadic, postfix = [] } =
        sequence.inner;
      return {
        kind: "array",
        leading: [...prefix, ...defaultables.map(([node]) => node), ...optionals].map(shapeOf),
        required: prefix.length,
        rest: variadic && shapeOf(variadic),
        trailing: postfix.map(shapeOf),
      };
    }
    const fields = [...required, ...optional].map(({ kind, inner: { key, value } }) => (
      { key, shape: shapeOf(value), isOptional: kind === "optional" }
    ));
    const records = index.map(({ inner }) =>
      [shapeOf(inner.signature), shapeOf(inner.value)] as const
    );
    return objectOf(fields, ...records);
  }
}

/** Undefined for the user's own predicate, which only the whole type can run. */
function checkOf(node: ArkType): Check | undefined {
  const hints = hintsOf(node);
  return hints && { name: `"${node.description}"`, hints, passes: (value) => node.allows(value) };
}

function hintsOf(
  { kind, inner: { rule, flags = "", exclusive }, meta }: ArkType,
): Hints | undefined {
  switch (kind) {
    case "min":
    case "after":
      return atLeast(rule, !exclusive);
    case "max":
    case "before":
      return atMost(rule, !exclusive);
    case "divisor":
      return rule === 1 ? { number: "integer" } : { multipleOf: rule };
    case "minLength":
    case "maxLength":
      return { [kind]: rule };
    case "exactLength":
      return { minLength: rule, maxLength: rule };
    case "pattern":
      return matching({ source: rule, flags });
  }
  const [, format] = /^string\.(?:date\.(?=epoch))?(\w+)/.exec(meta.keyword ?? "") ?? [];
  if (format === "url") return urls();
  const isNamed = ["creditCard", "date", "epoch", "json", "regex"].includes(format);
  return isNamed ? named(format as "json") : undefined;
}
