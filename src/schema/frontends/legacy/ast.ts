/** The syntax trees of `@effect/schema` 0.75 and Effect 3, as plain data. @module */

interface Annotated {
  readonly annotations: Readonly<Record<PropertyKey, unknown>>;
}

interface Member {
  readonly type: Node;
  readonly isOptional: boolean;
}

/** An `Either`, an `Option` or an Effect of the old package. */
interface Tagged {
  readonly _tag?: string;
}

type Parser = (...types: Array<Node>) => (input: unknown, options: object, self: Node) => Tagged;

type Keyword =
  | "Undefined"
  | "Void"
  | "Never"
  | "Unknown"
  | "Any"
  | "String"
  | "Number"
  | "Boolean"
  | "BigInt"
  | "Symbol"
  | "Object";

/** A node of either package. */
export type Node =
  & Annotated
  & (
    | { [Name in Keyword]: { readonly _tag: `${Name}Keyword` } }[Keyword]
    | { readonly _tag: "Literal"; readonly literal: unknown }
    | { readonly _tag: "UniqueSymbol"; readonly symbol: symbol }
    | { readonly _tag: "Enums"; readonly enums: ReadonlyArray<readonly [string, unknown]> }
    | {
      readonly _tag: "TemplateLiteral";
      readonly head: string;
      readonly spans: ReadonlyArray<{ readonly type: Node; readonly literal: string }>;
    }
    | {
      readonly _tag: "TupleType";
      readonly elements: ReadonlyArray<Member>;
      readonly rest: ReadonlyArray<{ readonly type: Node }>;
    }
    | {
      readonly _tag: "TypeLiteral";
      readonly propertySignatures: ReadonlyArray<Member & { readonly name: PropertyKey }>;
      readonly indexSignatures: ReadonlyArray<{ readonly parameter: Node; readonly type: Node }>;
    }
    | { readonly _tag: "Union"; readonly types: ReadonlyArray<Node> }
    | { readonly _tag: "Suspend"; readonly f: () => Node }
    | {
      readonly _tag: "Refinement";
      readonly from: Node;
      readonly filter: (input: unknown, options: object, self: Node) => Tagged;
    }
    | { readonly _tag: "Transformation"; readonly to: Node }
    | {
      readonly _tag: "Declaration";
      readonly typeParameters: ReadonlyArray<Node>;
      readonly decodeUnknown: Parser;
      readonly encodeUnknown: Parser;
    }
  );

/** The nodes of one kind. */
export type NodeOf<Tag> = Extract<Node, { readonly _tag: Tag }>;

/** The keys that changed by more than their prefix. */
const oldKeys: Readonly<Record<string, string>> = {
  SchemaId: "annotation/Type",
  Arbitrary: "ArbitraryHookId",
};

/** An annotation, by its name in Effect 3. */
export const annotation = ({ annotations }: Node, name: string): unknown =>
  annotations[Symbol.for(`effect/annotation/${name}`)] ??
    annotations[Symbol.for(`@effect/schema/${oldKeys[name] ?? `annotation/${name}`}`)];

/** What messages call the node. */
export const nameOf = (node: Node): unknown =>
  annotation(node, "Description") ?? annotation(node, "Title") ?? annotation(node, "Identifier");
