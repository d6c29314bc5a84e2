/** The keywords that test a value itself. @module */
import { makeKeyOf } from "../../../value/key.ts";
import { print } from "../../../value/print.ts";
import { decimalOf, isMultiple } from "../../decimal.ts";
import { formats } from "./formats.ts";
import type { Keyword, Occurrence } from "./keyword.ts";
import { type Kind, KINDS } from "./subschema.ts";
import { intended } from "./typos.ts";

function type(at: Occurrence): void {
  const isType = (name: unknown) => name === "integer" || KINDS.includes(name as Kind);
  const expected = `"integer", ${KINDS.map((kind) => `"${kind}"`).join(", ")}, or a list of those`;
  const names = [at.expect<string>(expected, (types) => [types].flat().every(isType))].flat();
  const isNullable = at.sibling("nullable")?.argument === true;
  if (isNullable && at.place.resource.dialect !== "openapi-3.1") names.push("null");
  if (names.includes("integer") && !names.includes("number")) {
    at.check("number", { number: "integer" }, Number.isInteger);
  }
  const kinds = names.map((name) => name === "integer" ? "number" : name as Kind);
  at.schema.kinds = [...new Set(kinds)];
}

/** A copy of JSON data in which equal values have equal keys, whatever their prototypes. */
const normalized = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

function listed(at: Occurrence, values: ReadonlyArray<unknown>): void {
  const keyOf = makeKeyOf();
  at.schema.values = values.map(normalized);
  const keys = new Set(at.schema.values.map(keyOf));
  at.check(undefined, {}, (value) => keys.has(keyOf(value)));
}

function bound(at: Occurrence, end: "minimum" | "maximum", open: boolean): void {
  const limit = at.expect<number>("a number", Number.isFinite);
  const isLow = end === "minimum";
  const hints = { [end]: limit, [isLow ? "exclusiveMinimum" : "exclusiveMaximum"]: open };
  const passes = (x: unknown) => x === limit ? !open : x as number > limit === isLow;
  const name = `${at.name} ${limit}${open && at.name === end ? ", exclusive" : ""}`;
  at.schema.checks.push({ kind: "number", name, hints, passes });
}

/** Draft 4 has a flag beside the bound, where later drafts have a bound of its own. */
const exclusive = (end: "minimum" | "maximum"): Keyword => (at) => {
  if (typeof at.argument !== "boolean") return bound(at, end, true);
  if (at.argument && !at.sibling(end)) at.refuse(`needs "${end}" beside it`);
};

function multipleOf(at: Occurrence): void {
  const divisor = at.expect<number>("a number above 0", (n) => Number.isFinite(n) && n > 0);
  const step = decimalOf(divisor);
  // Validators commonly divide in floating point, and then deny that 0.07 is a multiple of 0.01.
  const divides = (x: number) => Number.isInteger(x / divisor);
  const isExact = (x: number) => Number.isFinite(x) && isMultiple(decimalOf(x), step);
  at.check<number>(
    "number",
    { multipleOf: divisor },
    (x) => divides(x) && Math.abs(x / divisor) < 1e21 && isExact(x),
    (x) => divides(x) || isExact(x),
  );
}

const measures = {
  string: ["CodePoints", (text: string) => [...text].length],
  array: ["Length", (array: Array<unknown>) => array.length],
  object: ["Properties", (object: object) => Object.keys(object).length],
} as const;

const counted = (kind: keyof typeof measures, end: "min" | "max"): Keyword => (at) => {
  const [limit, [measure, sizeOf]] = [at.count(), measures[kind]];
  const passes = (value: never) => end === "min" ? sizeOf(value) >= limit : sizeOf(value) <= limit;
  at.check(kind, { [end + measure]: limit }, passes);
};

function format(at: Occurrence): void {
  const [name, { formats: given, warn }] = [at.text(), at.place.reading.options];
  if (Object.hasOwn(given, name)) return void (at.schema.generator = given[name]);
  const known = formats.get(name)?.();
  if (known !== undefined) return at.check(known.kind, known.hints, known.passes, known.mayPass);
  // Short names, and those with a size in them, are close to each other by nature.
  const meant = name.length < 5 || /\d/.test(name)
    ? undefined
    : intended(name, [...formats.keys()]);
  if (meant === undefined) return;
  const place = print(at.schema.pointer);
  warn(`at ${place}, the unknown format ${print(name)} is ignored. Did you mean "${meant}"?`);
}

/** To a validator this is an annotation, so it only guides the values that are built. */
function contentEncoding(at: Occurrence): void {
  if (at.argument !== "base64") return;
  const { hints, passes } = formats.get("byte")!();
  at.check("string", hints, passes, () => true);
}

function maxLength(at: Occurrence): void {
  counted("string", "max")(at);
  // TypeBox's validator counts UTF-16 units, where JSON Schema counts code points.
  if (!(Symbol.for("TypeBox.Kind") in at.place.written)) return;
  at.check<string>("string", {}, ({ length }) => length <= at.count(), () => true);
}

function omitted(at: Occurrence): void {
  const { omitted } = at.place.reading.options;
  if (at.name === omitted && at.argument === true) at.schema.omitted = omitted;
}

/** By name. */
export const assertions: Readonly<Record<string, Keyword>> = {
  type,
  const: (at) => listed(at, [at.argument]),
  enum: (at) => listed(at, at.expect("an array", Array.isArray)),
  minimum: (at) => bound(at, "minimum", at.sibling("exclusiveMinimum")?.argument === true),
  maximum: (at) => bound(at, "maximum", at.sibling("exclusiveMaximum")?.argument === true),
  exclusiveMinimum: exclusive("minimum"),
  exclusiveMaximum: exclusive("maximum"),
  multipleOf,
  minLength: counted("string", "min"),
  maxLength,
  minItems: counted("array", "min"),
  maxItems: counted("array", "max"),
  minProperties: counted("object", "min"),
  maxProperties: counted("object", "max"),
  format,
  contentEncoding,
  readOnly: omitted,
  writeOnly: omitted,
  nullable: (at) => void (at.schema.mayBeNull = at.argument === true),
  pattern(at) {
    const regex = at.regex(at.text());
    at.check("string", { patterns: [regex] }, (text: string) => regex.test(text));
  },
  uniqueItems(at) {
    if (!at.flag()) return;
    const isUnique = (array: Array<unknown>) =>
      new Set(array.map(makeKeyOf())).size === array.length;
    at.check("array", { uniqueBy: (element) => element }, isUnique);
  },
  required: (at) => void (at.schema.required = at.names()),
};
