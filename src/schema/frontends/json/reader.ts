/** Reads a document into subschemas, and refuses what cannot be honoured. @module */
import { UsageError } from "../../../usage.ts";
import { print } from "../../../value/print.ts";
import { MAX_NESTING } from "../../site.ts";
import { applicators } from "./applicators.ts";
import { assertions } from "./assertions.ts";
import { type Keyword, Occurrence, type Reading } from "./keyword.ts";
import { References } from "./references.ts";
import { kindOf, Subschema } from "./subschema.ts";

/** Keywords that demand nothing, or are read along with another. */
const INERT = new Set(
  ("$schema $id id $anchor $comment $defs definitions $vocabulary title description default " +
    "examples example deprecated readOnly writeOnly markdownDescription discriminator " +
    "externalDocs xml then else additionalItems minContains maxContains nullable").split(" "),
);

const keywords = new Map<string, Keyword>(Object.entries({ ...assertions, ...applicators }));

/** The root of a document. Only what the root leads to is read. */
export function readDocument(document: unknown): Subschema {
  const references = new References(document);
  const known = new Map<unknown, Subschema>();
  const made: Array<Subschema> = [];
  const reading: Reading = {
    references,
    make: (pointer, parts) =>
      made[made.length] = Object.assign(new Subschema(made.length, pointer), parts),
    read(source, pointer) {
      if (typeof source !== "boolean" && !isPlainObject(source)) {
        throw new UsageError(
          `fromJsonSchema: at ${print(pointer)}, a schema must be an object or a boolean, ` +
            `but got ${print(source)}`,
        );
      }
      if (!known.has(source)) {
        known.set(source, reading.make(pointer, source === false ? { kinds: [] } : {}));
      }
      return known.get(source)!;
    },
  };
  const root = reading.read(document, "#");
  // The loop also visits what it adds, so a long chain of references needs no stack.
  for (const [source, schema] of known) {
    for (const [name, argument] of Object.entries(source as object)) {
      if (argument === undefined || INERT.has(name) || name.startsWith("x-")) continue;
      const occurrence = new Occurrence(name, source as Record<string, unknown>, schema, reading);
      (keywords.get(name) ?? occurrence.refuse("is not supported"))(occurrence);
    }
  }
  refuseLoops(made);
  return root;
}

const isPlainObject = (value: unknown): boolean =>
  kindOf(value) === "object" && Object.prototype.toString.call(value) === "[object Object]";

/** A schema that applies itself to the same value has no meaning, and validating it never ends. */
function refuseLoops(schemas: ReadonlyArray<Subschema>): void {
  const heights = new Map<Subschema, number>();
  function heightOf(schema: Subschema, depth: number): number {
    if (depth + (heights.get(schema) ?? 0) > MAX_NESTING) {
      throw new UsageError(
        `fromJsonSchema: at ${print(schema.pointer)}, the schema refers to itself with no ` +
          `property or item in between, or nests more than ${MAX_NESTING} deep`,
      );
    }
    if (heights.has(schema)) return heights.get(schema)!;
    const height = schema.inPlace.reduce(
      (most, part) => Math.max(most, 1 + heightOf(part, depth + 1)),
      0,
    );
    heights.set(schema, height);
    return height;
  }
  for (const schema of schemas) heightOf(schema, 0);
}
