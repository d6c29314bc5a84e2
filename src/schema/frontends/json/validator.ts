/** Tests JSON values against subschemas, and says which rules they break. @module */
import { print } from "../../../value/print.ts";
import type { Violation } from "../../violation.ts";
import {
  endsAtTuple,
  evaluatedByAjv,
  type Evaluation,
  maxItemsAfter,
  type UnevaluatedKeyword,
} from "./evaluation.ts";
import { type Choice, closure, kindOf, omittedBy, type Subschema } from "./subschema.ts";

type Key = string | number;

/** Why a schema rejects a value: a rule of its own, or a subschema that rejects it or a part. */
type Failure =
  | { readonly rule: string; readonly key?: Key }
  | { readonly schema: Subschema; readonly key?: Key; readonly via?: string }
  | { readonly choice: Choice };

/**
 * Validators disagree on some values, such as an email address with a quoted name. A strict
 * validator rejects those, which suits making valid values. A lenient one accepts them, which suits
 * making invalid values and judging those of others. Under `not`, the two change places.
 *
 * It remembers its verdicts, because schemas that share parts would else double its work at each
 * level. So make a new one for each value.
 */
export class Validator {
  private readonly verdicts = new Map<Subschema, Map<unknown, boolean>>();
  /** For each object, the keys that need not be there, though `required` lists them. */
  private readonly excused = new Map<unknown, Set<string>>();

  constructor(private readonly isLenient = false, private twin?: Validator) {}

  private get opposite(): Validator {
    return this.twin ??= new Validator(!this.isLenient, this);
  }

  accepts(schema: Subschema, value: unknown): boolean {
    let known = this.verdicts.get(schema);
    if (known === undefined) this.verdicts.set(schema, known = new Map());
    let verdict = known.get(value);
    if (verdict === undefined) {
      known.set(value, verdict = !!this.failures(schema, value).next().done);
    }
    return verdict;
  }

  /** Whether the choice holds. */
  allows({ keyword, options, tags }: Choice, value: unknown): boolean {
    if (!options.some((option) => this.accepts(option, value))) return false;
    // With a discriminator, many tools look at the tagged option only.
    if (keyword !== "oneOf" || (this.isLenient && tags !== undefined)) return true;
    return options.filter((option) => this.opposite.accepts(option, value)).length <= 1;
  }

  /** How many elements of the array meet the schema's `contains`. */
  countContained({ contains }: Subschema, array: ReadonlyArray<unknown>): number {
    return array.filter((element) => this.accepts(contains!.schema, element)).length;
  }

  /** The rules that the value breaks. An `anyOf` or a `oneOf` counts as one rule. */
  *violations(schema: Subschema, value: unknown, path: Array<Key> = []): Generator<Violation> {
    for (const failure of this.failures(schema, value)) {
      if ("choice" in failure) {
        yield* this.violationsOfChoice(failure.choice, value, path);
        continue;
      }
      const { key } = failure;
      const at = key === undefined ? path : [...path, key];
      if ("rule" in failure) yield { path: at, rule: failure.rule };
      else if (failure.via && failure.schema.kinds.length === 0) {
        yield { path: at, rule: `${failure.via} false` };
      } else {
        const part = key === undefined ? value : (value as Record<Key, unknown>)[key];
        yield* this.violations(failure.schema, part, at);
      }
    }
  }

  private *violationsOfChoice(
    choice: Choice,
    value: unknown,
    path: Array<Key>,
  ): Generator<Violation> {
    const { keyword, options, test } = choice;
    if (test !== undefined) {
      return yield* this.violations(options[this.accepts(test, value) ? 0 : 1], value, path);
    }
    if (options.length === 0 || options.some((option) => this.accepts(option, value))) {
      return yield { path, rule: `${keyword}, by meeting ${options.length ? "several" : "none"}` };
    }
    // The option that the value was probably meant for has the right type, and few failures.
    const distance = (option: Subschema) =>
      closure([option]).flatMap((one) => [...this.failures(one, value)]).reduce(
        (sum, failure) => sum + (isMismatch(failure) ? 1000 : "key" in failure ? 1 : 0.5),
        0,
      );
    const distances = options.map(distance);
    const closest = options[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
    const [first] = this.violations(closest, value, path);
    yield first ?? { path, rule: keyword };
  }

  private *failures(schema: Subschema, value: unknown): Generator<Failure> {
    if (this.isLenient && value === null && schema.mayBeNull) return;
    if (this.isLenient && schema.isAmbiguous) {
      if (schema.all.some((target) => this.accepts(target, value))) return;
    }
    const kind = kindOf(value);
    if (!schema.kinds.includes(kind)) yield { rule: typeRule(schema) };
    for (const check of schema.checks) {
      const passes = (this.isLenient && check.mayPass) || check.passes;
      if ((check.kind ?? kind) === kind && !passes(value)) yield { rule: check.name };
    }
    if (kind === "array") yield* this.arrayFailures(schema, value as Array<unknown>);
    if (kind === "object") yield* this.objectFailures(schema, value as Record<string, unknown>);
    for (const part of schema.all) if (!this.accepts(part, value)) yield { schema: part };
    for (const choice of schema.choices) if (!this.allows(choice, value)) yield { choice };
    if (schema.not && this.opposite.accepts(schema.not, value)) yield { rule: "not" };
    if (schema.unevaluatedItems ?? schema.unevaluatedProperties) {
      yield* this.unevaluatedFailures(schema, value);
    }
  }

  /** The parts of the value that break the schema's `unevaluatedItems` or `unevaluatedProperties`. */
  *unevaluatedFailures(schema: Subschema, value: unknown): Generator<Failure> {
    const kind = kindOf(value);
    const via = kind === "array" ? "unevaluatedItems" : "unevaluatedProperties";
    const rest = schema[via];
    if (rest === undefined || (kind !== "array" && kind !== "object")) return;
    const parts = Array.isArray(value) ? [...value.entries()] : Object.entries(value as object);
    const applied = this.applied(schema, value);
    const ajv = schema.followsAjv ? this.evaluatedByAjv(schema, via, value) : undefined;
    for (const [key, part] of parts) {
      const names = (one: Subschema) =>
        typeof key === "string" ? one.atKey(key).length > 0 : one.atIndex(key) !== undefined;
      const finds = ({ contains }: Subschema) =>
        kind === "array" && contains?.evaluates && this.accepts(contains.schema, part);
      const byDraft = applied.some((one) =>
        (one !== schema && one[via]) || names(one) || finds(one)
      );
      const byAjv = ajv === undefined ? byDraft : ajv.isComplete || ajv.schemas.some(names);
      const isEvaluated = this.isLenient ? byDraft || byAjv : byDraft && byAjv;
      if (!isEvaluated && !this.accepts(rest, part)) yield { schema: rest, key, via };
    }
    if (this.isLenient || ajv === undefined || kind !== "array" || rest.isTrue) return;
    if (parts.length > maxItemsAfter(ajv)) yield { rule: via };
  }

  /** The least that Ajv may take for evaluated, or for a lenient validator the most. */
  private evaluatedByAjv(schema: Subschema, via: UnevaluatedKeyword, value: unknown): Evaluation {
    const least = evaluatedByAjv(schema, via, (option) => this.accepts(option, value));
    if (!this.isLenient) return least;
    // Ajv compares the length with its variable even if that was never set, and then finds no fault.
    const isUnset = via === "unevaluatedItems" && least.isVariable && least.schemas.length === 0;
    // Its variables can keep what a failed option or an earlier value has put there.
    return isUnset ? { ...least, isComplete: true } : evaluatedByAjv(schema, via, () => true);
  }

  private *arrayFailures(schema: Subschema, array: ReadonlyArray<unknown>): Generator<Failure> {
    for (let key = 0; key < array.length; key++) {
      const part = schema.atIndex(key);
      if (part && !this.accepts(part, array[key])) yield { schema: part, key, via: "items" };
    }
    if (schema.contains === undefined) return;
    if (this.isLenient && schema.followsAjv && endsAtTuple(schema, array)) return;
    const { min, max } = schema.contains;
    if (this.countContained(schema, array) < min) {
      yield { rule: min === 1 ? "contains" : `minContains ${min}` };
    }
    if (max < array.length && this.opposite.countContained(schema, array) > max) {
      yield { rule: `maxContains ${max}` };
    }
  }

  private *objectFailures(schema: Subschema, object: Record<string, unknown>): Generator<Failure> {
    this.excuse(schema, object);
    for (const key of schema.required) {
      if (Object.hasOwn(object, key) || this.excused.get(object)?.has(key)) continue;
      yield { rule: "required", key };
    }
    const { properties, patterns, additional, names } = schema;
    if (properties.size + patterns.length === 0 && !additional && !names) return;
    for (const key of Object.keys(object)) {
      if (names && !this.accepts(names, key)) yield { rule: "propertyNames", key };
      const parts = schema.atKey(key);
      const omitted = this.excused.get(object)?.has(key) && omittedBy(parts);
      // A server may ignore a `readOnly` property that it is sent, whatever its value.
      if (omitted === "readOnly" && this.isLenient) continue;
      if (omitted) yield { rule: omitted, key };
      for (const part of parts) {
        if (this.accepts(part, object[key])) continue;
        const via = part === additional && !properties.has(key) ? "additionalProperties" : "schema";
        yield { schema: part, key, via };
      }
    }
  }

  /** `required` and `readOnly` may stand in different members of an `allOf`. */
  private excuse(schema: Subschema, object: object): void {
    const keys = schema.omittedKeys;
    if (keys.length === 0) return;
    this.excused.set(object, new Set([...this.excused.get(object) ?? [], ...keys]));
  }

  /**
   * The schema and those inside it that apply to the value itself, failed options aside. A branch
   * that its condition selects counts even if it fails, so that one fault is not reported twice.
   */
  private applied(schema: Subschema, value: unknown): Array<Subschema> {
    const found = new Set([schema]);
    for (const { all, choices } of found) {
      const taken = choices.flatMap(({ options, test }) =>
        options.filter((option, i) =>
          test ? this.accepts(test, value) === (i === 0) : this.accepts(option, value)
        )
      );
      for (const part of [...all, ...taken]) found.add(part);
    }
    return [...found];
  }
}

function typeRule({ kinds, checks }: Subschema): string {
  if (kinds.length === 0) return "schema false";
  const isInteger = checks.some(({ name }) => name.startsWith("type"));
  const names = kinds.map((kind) => print(kind === "number" && isInteger ? "integer" : kind));
  return `type ${names.join(" or ")}`;
}

/** Whether the value has the wrong type for an option, or the tag of another. */
const isMismatch = (failure: Failure): boolean =>
  "rule" in failure
    ? failure.rule.startsWith("type")
    : "schema" in failure && closure([failure.schema]).some(({ values }) => values?.length === 1);
