/**
 * A document of JSON Schemas: valid values, invalid values and validation for any schema in it.
 * Only the schemas that are used are read, so a large OpenAPI document opens at once.
 * @module
 */
import type { Gen } from "../gen/core.ts";
import { expectGen } from "../gen/runtime/parse.ts";
import type { Json } from "../gen/values.ts";
import { refuse, UsageError } from "../usage.ts";
import { print } from "../value/print.ts";
import { demand } from "./checks.ts";
import { Compiler } from "./compiler/compile.ts";
import { Conjunctions } from "./frontends/json/conjunction.ts";
import type { ReadingOptions } from "./frontends/json/keyword.ts";
import { Reader } from "./frontends/json/reader.ts";
import { References, type Target } from "./frontends/json/references.ts";
import { kindOf } from "./frontends/json/subschema.ts";
import { Validator } from "./frontends/json/validator.ts";
import { type Invalid, InvalidValues } from "./invalid/invalid_values.ts";
import type { Shape } from "./shape.ts";
import type { Violation } from "./violation.ts";

export type { Invalid } from "./invalid/invalid_values.ts";
export { describe, type Violation } from "./violation.ts";

/** The options of {@link openDocument}. */
export interface DocumentOptions {
  /** The public function that was called, for messages. */
  readonly where: string;
  /** By default the document is a JSON Schema, of the draft that its `$schema` names. */
  readonly dialect?: "openapi-3.0" | "openapi-3.1" | undefined;
  /** Generators for values of `format`, by name. */
  readonly formats?: Readonly<Record<string, Gen<unknown>>> | undefined;
  /** The other documents that references point into, by address. */
  readonly documents?: Readonly<Record<string, unknown>> | undefined;
}

/** A request leaves out `readOnly` properties, and a response `writeOnly` ones. */
export type Direction = "request" | "response";

/** One schema of a document. Each method reads it if need be, and throws if it is malformed. */
export interface SchemaAt {
  shape(): Shape;
  valid(): Gen<Json>;
  /** Values that break one rule, each rule in turn. It gives up if there is no such value. */
  invalid(): Gen<Invalid<Json>>;
  /** A generator for each rule that can be broken, if there are any. */
  invalidByRule(): Array<Gen<Invalid<Json>>>;
  /** The first rule that the value breaks. Where validators disagree, the value is valid. */
  validate(value: unknown): Violation | undefined;
}

/** An open document. */
export interface Document {
  /** The schema at a JSON pointer such as "#/components/schemas/Pet", without percent-encoding. */
  at(pointer: string, direction?: Direction): SchemaAt;
}

/** How many likely typos of one document are reported. */
const MAX_WARNINGS = 10;

/** How often to try for a value that meets the keywords which its draft ignores too. */
const ATTEMPTS = 10;

/** Opens a document. Nothing is ever fetched. */
export function openDocument(document: unknown, options: DocumentOptions): Document {
  const { where, dialect = "any", formats = {}, documents = {} } = options;
  if (kindOf(formats) !== "object") refuse(where, "formats", "an object of generators", formats);
  for (const name in formats) expectGen(where, `the format ${print(name)}`, formats[name]);
  if (kindOf(documents) !== "object") {
    refuse(where, "documents", "an object of documents by their addresses", documents);
  }
  const references = new References(document, dialect, documents);
  const warnings = new Set<string>();
  const warn = (message: string) => {
    if (warnings.has(message) || warnings.add(message).size > MAX_WARNINGS) return;
    console.warn(`${where}: ${message}`);
  };
  const [request, response, either] = (["readOnly", "writeOnly", undefined] as const)
    .map((omitted) => new Readings({ where, references, formats, omitted, warn }));
  return {
    at(pointer, direction) {
      const { root } = references;
      const target = references.follow(pointer, { source: root.root, resource: root });
      if (target === undefined) {
        throw new UsageError(`${where}: ${print(pointer)} is not in the document`);
      }
      return (direction ? { request, response }[direction] : either).at(target, pointer);
    },
  };
}

/**
 * Two readings of a document. The exact one ignores what the schema's draft ignores, such as the
 * keywords beside a `$ref` in draft 7, and decides what is valid. Many validators apply those
 * keywords all the same, so values are built from the cautious reading, which applies them too,
 * as long as that has any.
 */
class Readings {
  private readonly cautious: Reader;
  private readonly exact: Reader;
  private readonly cautiousShapes: Conjunctions;
  private readonly exactShapes: Conjunctions;
  private readonly compiler: Compiler;

  constructor(options: Omit<ReadingOptions, "isExact">) {
    this.cautious = new Reader({ ...options, isExact: false });
    this.exact = new Reader({ ...options, isExact: true });
    this.cautiousShapes = new Conjunctions(this.cautious.make);
    this.exactShapes = new Conjunctions(this.exact.make);
    this.compiler = new Compiler(options.where);
  }

  at(target: Target, pointer: string): SchemaAt {
    const exact = () => this.exact.readAll(target, pointer);
    const violations = (value: unknown) => new Validator(true).violations(exact(), value);
    const shape = (): Shape => {
      const first = this.cautiousShapes.shapeOf([this.cautious.readAll(target, pointer)]);
      if (!this.cautious.isDisputed) return first;
      const schema = exact();
      const isValid = demand("its draft", (value) => new Validator(true).accepts(schema, value));
      const otherwise = () => this.exactShapes.shapeOf([schema]);
      return { kind: "fallback", first, tests: [isValid], attempts: ATTEMPTS, otherwise };
    };
    const onlyViolation = (value: unknown) => {
      const [first, second] = violations(value);
      return second === undefined ? first : undefined;
    };
    const invalid = () => new InvalidValues(shape(), this.compiler, onlyViolation);
    return {
      shape,
      valid: () => this.compiler.root(shape()) as Gen<Json>,
      invalid: () => invalid().inTurn() as Gen<Invalid<Json>>,
      invalidByRule: () => invalid().byRule() as Array<Gen<Invalid<Json>>>,
      validate(value) {
        try {
          const [first] = violations(value);
          return first;
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
          return { path: [], rule: "the limit on nesting: it is too deep to be validated" };
        }
      },
    };
  }
}
