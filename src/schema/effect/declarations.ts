/** Declared types: classes, Effect's data, and the platform's. @module */
import * as BigDecimal from "effect/BigDecimal";
import * as DateTime from "effect/DateTime";
import * as Effect from "effect/Effect";
import * as Cookies from "effect/http/Cookies";
import * as Option from "effect/Option";
import * as Redacted from "effect/Redacted";
import * as Schema from "effect/Schema";
import * as SchemaAST from "effect/SchemaAST";
import * as SchemaGetter from "effect/SchemaGetter";
import * as SchemaParser from "effect/SchemaParser";
import { all, tuple } from "../../gen/collections/collections.ts";
import { type Gen, map } from "../../gen/core.ts";
import { array, int, json, stringMatching, url } from "../../gen/mod.ts";
import { arrays } from "../arrays.ts";
import type { Check, Checks } from "../checks.ts";
import { regexSources } from "../primitives.ts";
import { dates, decimals, durations } from "../quantities.ts";
import type { Site } from "../site.ts";
import { perhaps, union } from "../unions.ts";
import { parsingOf } from "./addresses.ts";
import { constraintOf } from "./checks.ts";
import { converted } from "./conversion.ts";

/** A declaration that is being built. */
interface Declared {
  readonly ast: SchemaAST.Declaration;
  readonly checks: Checks;
  readonly site: Site;
  readonly generate: (ast: SchemaAST.AST, site: Site) => Gen<unknown>;
}

const annotationsOf = (ast: SchemaAST.Declaration) =>
  (ast.annotations ?? {}) as Schema.Annotations.Declaration<unknown, Array<Schema.Top>>;

/** Values of a declared type, by the first of its recipes, ours, and its codecs that there is. */
export function declared(declaration: Declared): Gen<unknown> {
  const { ast, checks, site } = declaration;
  const { toCodecArbitrary, toCodecJson, toCodec, representation, identifier, expected } =
    annotationsOf(ast);
  const builtIn = builtIns.get(representation?.id.replace(/^effect\/(schema|http)\//, ""));
  if (builtIn !== undefined && toCodecArbitrary === undefined) return builtIn(declaration);

  const name = identifier ?? expected ?? "a declared type";
  const typeParameters = ast.typeParameters.map((type) => Schema.make<Schema.Codec<unknown>>(type));
  const link = toCodecArbitrary?.({ typeParameters, constraint: constraintOf(checks) }) ??
    toCodecJson?.(typeParameters) ?? toCodec?.(typeParameters);
  if (link !== undefined && link.to._tag !== "Never") return linked(link, name, declaration);

  const [parser, ...texts] = parsingOf(ast) ??
    site.refuse(`there is no way to build ${name}; give it a generator with withGen`);
  const text = union(texts.map((source) => source()), site);
  return converted(text, SchemaParser.decodeUnknownEffect(parser), `no ${name} was parsed`, site);
}

/** Builds the far side of `link`, and decodes it. */
function linked(
  { to, transformation }: SchemaAST.Link,
  name: string,
  { ast, site, generate }: Declared,
): Gen<unknown> {
  const validate = SchemaParser.decodeUnknownEffect(Schema.make(ast));
  const decode = (value: unknown) => {
    const decoded = transformation._tag === "Transformation"
      ? SchemaGetter.run(transformation.decode, Option.some(value), {})
      : transformation.decode(Effect.succeedSome(value), {});
    return Effect.flatMapEager(decoded, (result) => validate(Option.getOrUndefined(result)));
  };
  const source = generate(SchemaAST.toType(to), site.at("", 1));
  return converted(source, decode, `no value was found that decodes to ${name}`, site);
}

const parameter = ({ ast, site, generate }: Declared): Gen<unknown> =>
  generate(ast.typeParameters[0], site.at(".value"));

/** Lists of `element` with the sizes that the checks ask for, distinct `by` if that is given. */
function members<A>(
  element: (site: Site) => Gen<A>,
  { checks, site }: Declared,
  by?: (member: A) => unknown,
): Gen<Array<A>> {
  const distinct: Check = { name: "distinct keys", hints: { uniqueBy: by }, passes: () => true };
  const list = arrays(
    (_, at) => element(at),
    { rest: 0 },
    by ? [...checks, distinct] : checks,
    site,
  );
  return list as Gen<Array<A>>;
}

function maps(declaration: Declared): Gen<unknown> {
  const { ast, generate } = declaration;
  const entry = (site: Site) => all(ast.typeParameters.map((type) => generate(type, site)));
  const entries = members(entry, declaration, ([key]) => key) as Gen<Array<[unknown, unknown]>>;
  return map(entries, (pairs) => new Map(pairs));
}

function sets(declaration: Declared): Gen<unknown> {
  const member = (site: Site) => declaration.generate(declaration.ast.typeParameters[0], site);
  return map(members(member, declaration, (value) => value), (values) => new Set(values));
}

function redacted(declaration: Declared): Gen<unknown> {
  const payload = annotationsOf(declaration.ast).representation!.payload;
  const label = (payload as { label?: string } | null)?.label;
  return map(parameter(declaration), (value) => Redacted.make(value, { label }));
}

const regExps = (): Gen<RegExp> =>
  map(
    tuple(regexSources(), stringMatching(/^g?i?m?s?u?y?$/)),
    ([source, flags]) => new RegExp(source, flags),
  );

const cookie = (): Gen<Cookies.Cookie> =>
  map(
    tuple(stringMatching(/^[a-z][\w-]*$/), stringMatching(/^[\w-]*$/)),
    ([name, value]) => Cookies.makeCookieUnsafe(name, value),
  );

/** The types that have no codec, or one whose far side is mostly invalid, or shrinks badly. */
const builtIns = new Map<string | undefined, (declaration: Declared) => Gen<unknown>>([
  [
    "BigDecimal",
    ({ checks, site }) =>
      map(decimals(checks, site), ({ value, scale }) => BigDecimal.make(value, scale)),
  ],
  ["Cookie", cookie],
  ["Cookies", () => map(array(cookie(), { maxLength: 8 }), Cookies.fromIterable)],
  ["Date", ({ checks, site }) => dates(checks, site)],
  ["Duration", ({ checks, site }) => durations(checks, site)],
  ["Json", () => json()],
  ["MutableJson", () => json()],
  ["Option", (declaration) => perhaps(Option.none(), map(parameter(declaration), Option.some))],
  ["ReadonlyMap", maps],
  ["ReadonlySet", sets],
  ["Redacted", redacted],
  ["RegExp", regExps],
  [
    "TimeZoneOffset",
    () =>
      map(
        int({ min: -12 * 60, max: 14 * 60 }),
        (minutes) => DateTime.zoneMakeOffset(minutes * 60_000),
      ),
  ],
  [
    "Uint8Array",
    (declaration) =>
      map(members(() => int({ min: 0, max: 255 }), declaration), (bytes) => new Uint8Array(bytes)),
  ],
  ["URL", () => map(url(), (text) => new URL(text))],
]);
