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
import { hasValue } from "./compiler/probe.ts";
import { Conjunctions } from "./frontends/json/conjunction.ts";
import type { ReadingOptions } from "./frontends/json/keyword.ts";
import { Reader } from "./frontends/json/reader.ts";
import { References, type Target } from "./frontends/json/references.ts";
import { kindOf } from "./frontends/json/subschema.ts";
import { Validator } from "./frontends/json/validator.ts";
import { type Invalid, InvalidValues } from "./invalid/invalid_values.ts";
import { filtered, type Shape } from "./shape.ts";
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

/** How often to try for a value that suits both readings, before asking whether there is any. */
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
 * Two readings of a document. The exact one follows the schema's draft. The cautious one also
 * demands what Ajv does, such as the keywords beside a `$ref` in draft 7. A valid value suits both
 * if any value does, and else the exact one. An invalid value is rejected by both.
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
    const cautious = () => this.cautious.readAll(target, pointer);
    const cautiousShape = () => this.cautiousShapes.shapeOf([cautious()]);
    const exactShape = () => this.exactShapes.shapeOf([exact()]);
    const tests = [demand("its draft", (value) => new Validator(true).accepts(exact(), value))];
    const canSuitBoth = () => hasValue(this.compiler.root(filtered(cautiousShape(), tests)));
    const shape = (): Shape => {
      const first = cautiousShape();
      if (!this.cautious.isDisputed) return first;
      exact(); // A document that is malformed in this reading is refused now.
      const reason = "no value was found that is valid both by its draft and for Ajv";
      const otherwise = (): Shape => canSuitBoth() ? { kind: "never", reason } : exactShape();
      return { kind: "fallback", first, tests, attempts: ATTEMPTS, otherwise };
    };
    const onlyViolation = (value: unknown) => {
      const [first, second] = violations(value);
      if (first === undefined || second !== undefined) return undefined;
      const mayPass = this.cautious.isDisputed && new Validator(true).accepts(cautious(), value);
      return mayPass ? undefined : first;
    };
    const invalid = () => {
      const first = cautiousShape();
      const rules = !this.cautious.isDisputed || canSuitBoth() ? first : exactShape();
      return new InvalidValues(rules, this.compiler, onlyViolation);
    };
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
