/** Declared types: classes, Effect's data, and the platform's. @module */
import * as BigDecimal from "effect/BigDecimal";
import * as DateTime from "effect/DateTime";
import * as Effect from "effect/Effect";
import * as Option from "effect/Option";
import * as Redacted from "effect/Redacted";
import * as Schema from "effect/Schema";
import * as SchemaAST from "effect/SchemaAST";
import * as SchemaGetter from "effect/SchemaGetter";
import * as SchemaParser from "effect/SchemaParser";
import { makeCookie, makeCookies } from "../../../effect_runtime/unstable_schemas.ts";
import { tuple } from "../../../gen/collections/collections.ts";
import { type Gen, map } from "../../../gen/core.ts";
import { array, int, json, stringMatching, url } from "../../../gen/mod.ts";
import type { Checks } from "../../checks.ts";
import { regexSources } from "../../compiler/primitives.ts";
import { decimals } from "../../compiler/quantities.ts";
import { perhaps } from "../../compiler/unions.ts";
import { anyOf, generated, mapOf, setOf, type Shape } from "../../shape.ts";
import { parsingOf } from "./addresses.ts";
import { constraintOf } from "./checks.ts";
import { parsed } from "./conversion.ts";

type ShapeOf = (ast: SchemaAST.AST) => Shape;

const annotationsOf = (ast: SchemaAST.Declaration) =>
  (ast.annotations ?? {}) as Schema.Annotations.Declaration<unknown, Array<Schema.Top>>;

/** The shape of a declared type: by its `toCodecArbitrary`, else our own, else by its codecs. */
export function declared(ast: SchemaAST.Declaration, shapeOf: ShapeOf): Shape {
  const { toCodecArbitrary, representation } = annotationsOf(ast);
  const builtIn = builtIns.get(representation?.id.replace(/^effect\/(schema|http)\//, ""));
  if (builtIn !== undefined && toCodecArbitrary === undefined) {
    return builtIn(ast.typeParameters.map(shapeOf), representation!.payload);
  }
  // The codec depends on the checks, and those of a union around the type are known only later.
  return {
    kind: "custom",
    build: (checks, site, compile) => compile(decoded(ast, checks, shapeOf), site),
  };
}

/** Builds what the type is encoded as, and decodes it. */
function decoded(ast: SchemaAST.Declaration, checks: Checks, shapeOf: ShapeOf): Shape {
  const { toCodecArbitrary, toCodecJson, toCodec, identifier, expected } = annotationsOf(ast);
  const name = identifier ?? expected ?? "a declared type";
  const typeParameters = ast.typeParameters.map((type) => Schema.make<Schema.Codec<unknown>>(type));
  const link = toCodecArbitrary?.({ typeParameters, constraint: constraintOf(checks) }) ??
    toCodecJson?.(typeParameters) ?? toCodec?.(typeParameters);
  if (link === undefined || link.to._tag === "Never") return address(ast, name);

  const { to, transformation } = link;
  const validate = SchemaParser.decodeUnknownEffect(Schema.make(ast));
  const decode = (value: unknown) => {
    const decoded = transformation._tag === "Transformation"
      ? SchemaGetter.run(transformation.decode, Option.some(value), {})
      : transformation.decode(Effect.succeedSome(value), {});
    return Effect.flatMapEager(decoded, (result) => validate(Option.getOrUndefined(result)));
  };
  const problem = `no value was found that decodes to ${name}`;
  return parsed(shapeOf(SchemaAST.toType(to)), decode, problem);
}

/** A type without a codec can be built only if it is one of Effect's network addresses. */
function address(ast: SchemaAST.Declaration, name: string): Shape {
  const parsing = parsingOf(ast);
  if (parsing === undefined) {
    const reason = `there is no way to build ${name}; give it a generator with withGen`;
    return { kind: "unsupported", reason };
  }
  const [parser, ...texts] = parsing;
  const decode = SchemaParser.decodeUnknownEffect(parser);
  return parsed(anyOf(texts.map(generated)), decode, `no ${name} was parsed`);
}

const regExps = (): Gen<RegExp> =>
  map(
    tuple(regexSources(), stringMatching(/^g?i?m?s?u?y?$/)),
    ([source, flags]) => new RegExp(source, flags),
  );

const cookie = () =>
  map(
    tuple(stringMatching(/^[a-z][\w-]*$/), stringMatching(/^[\w-]*$/)),
    ([name, value]) => makeCookie(name, value),
  );

const offsets = (): Gen<unknown> =>
  map(int({ min: -12 * 60, max: 14 * 60 }), (minutes) => DateTime.zoneMakeOffset(minutes * 60_000));

/** The types that have no codec, or one whose encoded side is mostly invalid or shrinks badly. */
const builtIns = new Map<string | undefined, (parameters: Array<Shape>, payload: unknown) => Shape>(
  [
    ["BigDecimal", () => ({
      kind: "custom",
      build: (checks, site) =>
        map(decimals(checks, site), ({ value, scale }) => BigDecimal.make(value, scale)),
    })],
    ["Cookie", () => generated(cookie)],
    [
      "Cookies",
      () => generated(() => map(array(cookie(), { maxLength: 8 }), makeCookies)),
    ],
    ["Date", () => ({ kind: "date" })],
    ["Duration", () => ({ kind: "duration" })],
    ["Json", () => generated(json)],
    ["MutableJson", () => generated(json)],
    ["Option", ([value]) => ({
      kind: "custom",
      build: (_, site, compile) =>
        perhaps(Option.none(), map(compile(value, site.at(".value")), Option.some)),
      rules: () => ({ kind: "mapped", from: value, map: Option.some }),
    })],
    ["ReadonlyMap", ([key, value]) => mapOf(key, value)],
    ["ReadonlySet", ([member]) => setOf(member)],
    ["Redacted", ([from], payload) => ({
      kind: "mapped",
      from,
      map: (value) => Redacted.make(value, { label: Object(payload).label }),
    })],
    ["RegExp", () => generated(regExps)],
    ["TimeZoneOffset", () => generated(offsets)],
    ["Uint8Array", () => ({
      kind: "array",
      rest: generated(() => int({ min: 0, max: 255 })),
      into: (bytes) => new Uint8Array(bytes),
    })],
    ["URL", () => generated(() => map(url(), (text) => new URL(text)))],
  ],
);
