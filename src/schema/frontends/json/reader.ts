/** Reads a document into subschemas, and refuses one that is malformed. @module */
import { UsageError } from "../../../usage.ts";
import { print } from "../../../value/print.ts";
import { MAX_NESTING } from "../../site.ts";
import { applicators } from "./applicators.ts";
import { assertions } from "./assertions.ts";
import { isContradictory } from "./contradiction.ts";
import {
  type Keyword,
  Occurrence,
  type Reading,
  type ReadingOptions,
  type Scope,
  type Visited,
} from "./keyword.ts";
import {
  ANY_SCHEMA,
  dynamicAnchorOf,
  ignoresSiblings,
  isMetaschema,
  type Resource,
  SIMPLE_SCHEMA,
  type Target,
} from "./references.ts";
import { closure, kindOf, type MakeSubschema, Subschema } from "./subschema.ts";
import { intended } from "./typos.ts";

const keywords = new Map<string, Keyword>(Object.entries({ ...assertions, ...applicators }));

/** Keywords that are read along with another. */
const PARTNERS = ["then", "else", "additionalItems", "minContains", "maxContains"];

/** The keywords that constrain a value. A misspelling of one of these deserves a warning. */
const CONSTRAINING = [...keywords.keys(), ...PARTNERS];

/** The keywords that still count beside a `$ref` where the others are ignored. */
const BESIDE_REFERENCE = ["$ref", "readOnly", "writeOnly", "nullable"];

const SINCE_2019 = "dependentRequired dependentSchemas unevaluatedItems unevaluatedProperties " +
  "minContains maxContains $recursiveRef";
const SINCE_2020 = "prefixItems $dynamicRef";

/** The keywords that came after each draft. Validators of draft 4 commonly know those of 7. */
const LATER: Readonly<Record<string, ReadonlyArray<string>>> = {
  ...Object.fromEntries(["4", "6", "7"].map((n) => [n, `${SINCE_2019} ${SINCE_2020}`.split(" ")])),
  2019: SINCE_2020.split(" "),
};

/** Reads the parts of a document that are asked for, and all that they lead to. */
export class Reader implements Reading {
  /** Whether an exact reading of what has been read would differ from a cautious one. */
  isDisputed = false;
  private count = 0;
  private readonly known = new Map<string, Map<unknown, Subschema>>();
  private readonly steps: Array<() => void> = [];
  private readonly lastSteps: Array<() => void> = [];
  private readonly fresh: Array<Subschema> = [];
  private readonly heights = new Map<Subschema, number>();

  constructor(readonly options: ReadingOptions) {}

  /** The subschema for `target`, read in full. */
  readAll(target: Target, pointer: string): Subschema {
    const scope = { resources: [], anchored: new Map(), referenced: undefined };
    const root = this.read(target, pointer, scope);
    try {
      // The loop also runs the steps that it adds, so a long chain of references needs no stack.
      for (const step of this.steps) step();
      for (const schema of this.fresh) this.heightOf(schema, 0);
      for (const step of this.lastSteps) step();
      return root;
    } catch (error) {
      this.known.clear(); // Some of these are half read.
      throw error;
    } finally {
      this.steps.length = this.lastSteps.length = this.fresh.length = 0;
    }
  }

  readonly make: MakeSubschema = (pointer, parts) =>
    Object.assign(new Subschema(this.count++, pointer), parts);

  takesCautiousSide(): boolean {
    this.isDisputed = true;
    return !this.options.isExact;
  }

  standIn(reference: string): Target | undefined {
    if (!isMetaschema(reference)) return undefined;
    const source = this.takesCautiousSide() ? SIMPLE_SCHEMA : ANY_SCHEMA;
    return {
      source,
      resource: { address: "whittle:/metaschema", dialect: "any", root: source, outer: undefined },
    };
  }

  afterwards(step: () => void): void {
    this.lastSteps.push(step);
  }

  read({ source, resource }: Target, pointer: string, outer: Scope): Subschema {
    if (typeof source !== "boolean" && !isPlainObject(source)) {
      this.refuse(pointer, `a schema must be an object or a boolean, but got ${print(source)}`);
    }
    const resources = this.extend(outer.resources, resource);
    // A dynamic reference depends on these resources, so a schema is read once for each list.
    const key = [resource, ...resources].map(({ address }) => address).join(" ");
    const known = this.known.get(key) ?? new Map<unknown, Subschema>();
    this.known.set(key, known);
    if (!known.has(source)) {
      const schema = this.make(
        pointer,
        source === false ? { kinds: [] } : { isTrue: source === true },
      );
      known.set(source, schema);
      this.fresh.push(schema);
      const scope = scopeWithin({ source, schema }, { ...outer, resources });
      this.steps.push(() => this.readKeywords(Object(source), schema, resource, scope));
    }
    return known.get(source)!;
  }

  refuse(pointer: string, problem: string): never {
    throw new UsageError(`${this.options.where}: at ${print(pointer)}, ${problem}`);
  }

  /** Adds a resource to the outer ones, if it has a dynamic anchor that none of them has. */
  private extend(outer: Scope["resources"], resource: Resource): Scope["resources"] {
    const { references } = this.options;
    if (resource === references.root) return outer;
    const isNew = (name: string) =>
      ![references.root, ...outer].some((one) => references.dynamicAnchorsOf(one).has(name));
    const names = [...references.dynamicAnchorsOf(resource).keys()];
    return names.some(isNew) ? [...outer, resource] : outer;
  }

  private readKeywords(
    written: Readonly<Record<string, unknown>>,
    schema: Subschema,
    resource: Resource,
    scope: Scope,
  ): void {
    const { dialect } = resource;
    const isAlone = typeof written.$ref === "string" && ignoresSiblings(dialect);
    const source: Record<string, unknown> = {};
    for (const [name, argument] of Object.entries(written)) {
      if (argument === undefined) continue;
      if (!keywords.has(name) && !PARTNERS.includes(name)) {
        this.warnOfTypo(name, written, schema);
        continue;
      }
      const isIgnored = isAlone ? !BESIDE_REFERENCE.includes(name) : LATER[dialect]?.includes(name);
      if (!isIgnored || this.takesCautiousSide()) source[name] = argument;
    }
    const place = { source, written, schema, resource, scope, reading: this };
    for (const name in source) keywords.get(name)?.(new Occurrence(name, place));
    if (isAlone && Object.keys(source).some((name) => !BESIDE_REFERENCE.includes(name))) {
      this.afterwards(() => this.warnOfSiblings(schema));
    }
  }

  private warnOfSiblings(schema: Subschema): void {
    if (!isContradictory(closure([schema]))) return;
    this.options.warn(
      `at ${print(schema.pointer)}, the keywords beside "$ref" contradict it. This draft ignores ` +
        "them, but Ajv does not, so the part is left out wherever it is optional.",
    );
  }

  /** Any other word is an annotation, which demands nothing. */
  private warnOfTypo(name: string, written: object, { pointer }: Subschema): void {
    const meant = ANNOTATIONS.test(name) ? undefined : intended(name, CONSTRAINING);
    if (meant === undefined || meant in written) return;
    this.options.warn(
      `at ${print(pointer)}, the unknown keyword ${print(name)} is ignored. ` +
        `Did you mean ${print(meant)}?`,
    );
  }

  /** A schema that applies itself to the same value has no meaning, and validating it never ends. */
  private heightOf(schema: Subschema, depth: number): number {
    if (depth + (this.heights.get(schema) ?? 0) > MAX_NESTING) {
      this.refuse(
        schema.pointer,
        "the schema refers to itself with no property or item in between, or nests more than " +
          `${MAX_NESTING} deep`,
      );
    }
    if (!this.heights.has(schema)) {
      const heights = schema.inPlace.map((part) => 1 + this.heightOf(part, depth + 1));
      this.heights.set(schema, heights.reduce((a, b) => Math.max(a, b), 0));
    }
    return this.heights.get(schema)!;
  }
}

/** The scope within a schema. */
function scopeWithin(visited: Visited, { resources, anchored, referenced }: Scope): Scope {
  const name = dynamicAnchorOf(Object(visited.source));
  if (typeof name === "string" && !anchored.has(name)) {
    anchored = new Map(anchored).set(name, visited);
  }
  return { resources, anchored, referenced: referenced ?? visited };
}

/** Extensions, and annotations so common that comparing each with the keywords would be slow. */
const ANNOTATIONS = /^(?:x-|\$?id$|title$|description$|default$|examples?$|deprecated$)/;

const isPlainObject = (value: unknown): boolean =>
  kindOf(value) === "object" && Object.prototype.toString.call(value) === "[object Object]";
