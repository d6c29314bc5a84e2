/**
 * Refinements and transformations. They are functions, so values cannot be built to meet them. The
 * schema's validator filters the values, among which are guesses at what such functions often want.
 * @module
 */
import * as Effect from "effect/Effect";
import { oneOf } from "../../../gen/choice.ts";
import { type Gen, map } from "../../../gen/core.ts";
import { date, email, float, int, json, url, uuid } from "../../../gen/mod.ts";
import { anyOf, generated, ifSupported, type ObjectShape, type Shape } from "../../shape.ts";
import { unwrapped } from "./common_shapes.ts";
import { type StandardSchema, type Validated, validated } from "./validation.ts";

/** The inputs of a schema that refines values of `input`. */
export function refinedBy(schema: StandardSchema, input: Shape): Validated {
  const { kind, checks = [] } = unwrapped(input);
  const guessing = (guess: Shape, rules: Shape): Validated => ({
    ...validated({ kind: "union", members: [input, guess], prefersFirst: true }, schema, rules),
    unvalidated: input,
  });
  if (kind === "string" && !checks.some(({ hints }) => hints.patterns ?? hints.strings)) {
    return guessing(generated(parsableText), input);
  }
  if (kind !== "object") return validated(input, schema);
  // The fields are looked at later, because they may contain this schema.
  const object = () => unwrapped(input) as ObjectShape;
  return guessing({ kind: "onDemand", get: () => withEqualFields(input, object()) }, {
    // A field is broken before it is copied, so that a repeated password still agrees.
    kind: "shared",
    get: () => copying(input, confirmations(object())),
    breaches: () => [input],
  });
}

type Copy = readonly [from: PropertyKey, to: PropertyKey];

/** How many pairs of fields are tried. */
const MAX_PAIRS = 64;

const textKeysOf = ({ fields }: ObjectShape): Array<string> =>
  fields.flatMap(({ key, shape }) =>
    typeof key === "string" && unwrapped(shape).kind === "string" ? [key] : []
  );

/** The fields whose names say that they repeat another, as `confirmPassword` does. */
function confirmations(object: ObjectShape): Array<Copy> {
  const keys = textKeysOf(object);
  return keys.flatMap((to, i) => {
    if (!/confirm|repeat|retype|again|2$/i.test(to)) return [];
    const isNamed = (key: string) => key !== to && to.toLowerCase().includes(key.toLowerCase());
    const from = keys.find(isNamed) ?? keys.find((key) => key !== to && /password/i.test(key)) ??
      keys[i - 1];
    return from === undefined ? [] : [[from, to] as const];
  });
}

/** Objects in which a string is copied to another field, since two strings are rarely equal. */
function withEqualFields(input: Shape, object: ObjectShape): Shape {
  const keys = textKeysOf(object);
  const pairs = keys.flatMap((from) =>
    keys.flatMap((to) => to === from ? [] : [[from, to] as const])
  );
  const shared: Shape = { kind: "shared", get: () => input };
  const anyPair = pairs.slice(0, MAX_PAIRS).map((pair) => copying(shared, [pair]));
  return anyOf([copying(shared, confirmations(object)), ...pairs.length ? [anyOf(anyPair)] : []]);
}

const copying = (from: Shape, copies: ReadonlyArray<Copy>): Shape =>
  copies.length === 0 ? from : {
    kind: "mapped",
    from,
    map: (object: Record<PropertyKey, unknown>) =>
      copies.reduce(
        (all, [from, to]) =>
          typeof all?.[from] === "string" && typeof all[to] === "string"
            ? { ...all, [to]: all[from] }
            : all,
        object,
      ),
  };

const toText = (value: unknown): string =>
  value instanceof Date
    ? value.toISOString()
    : typeof value === "object" && !(value instanceof URL)
    ? JSON.stringify(value, (_, part) => typeof part === "bigint" ? String(part) : part)
    : String(value);

/** The kinds of text that refinements and transformations commonly parse. */
const parsableText = (): Gen<string> =>
  oneOf(
    map(oneOf(int({ min: 0, max: 1000 }), int(), float(), date()), toText),
    map(json(), (value) => JSON.stringify(value)),
    url(),
    oneOf(email(), uuid()),
  );

/**
 * The inputs of a schema that transforms values of `input`, and then may demand that they are of
 * `output`. A transformation cannot be run backwards unless it has an `inverse`, so values of
 * `output` are tried as they are and as text, which is what most transformations parse.
 */
export function transformed(
  schema: StandardSchema,
  input: Shape,
  output?: Shape,
  inverse?: (value: never) => unknown,
): Validated {
  const { kind } = unwrapped(input);
  const [isText, isFree] = [kind === "string", kind === "unknown"];
  const [asIs, converted]: Array<Array<Shape>> = [[], []];
  if (output !== undefined && unwrapped(output).kind !== "unknown") {
    const from = ifSupported(output);
    const through = (f: (value: never) => unknown): Shape => ({
      kind: "converted",
      from,
      convert: (value) => Effect.succeed(f(value as never)),
      reason: String,
    });
    if (inverse) converted.push(through(inverse));
    else asIs.push(from);
    if (isText || isFree) converted.push(through(toText));
    if (isText && unwrapped(output).kind === "array") converted.push(through(String));
  } else if (isText) asIs.push(input, input, generated(parsableText));
  const guesses = [...asIs, ...converted];
  if (guesses.length === 0) return validated(input, schema);
  const all = anyOf(isFree ? [...guesses, input] : [input, ...guesses]);
  const rules = isFree ? all : anyOf([input, ...converted]);
  return { ...validated(all, schema, rules), unvalidated: input };
}

/** Values of `shape`, as they are or as text, for a schema that coerces its input. */
export const coerced = (schema: StandardSchema, shape: Shape): Validated => ({
  ...validated(anyOf([shape, { kind: "mapped", from: shape, map: toText }]), schema, shape),
  unvalidated: shape,
});
