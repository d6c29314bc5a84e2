/** Effect's network addresses. Their schemas have no codec, so text is made and parsed. @module */
import type * as Schema from "effect/Schema";
import type * as SchemaAST from "effect/SchemaAST";
import { addressSchemas, type AddressText } from "../../../effect_runtime/unstable_schemas.ts";
import { elements, oneOf } from "../../../gen/choice.ts";
import { array, tuple } from "../../../gen/collections/collections.ts";
import { constant, type Gen, map } from "../../../gen/core.ts";
import { domain, int, stringMatching } from "../../../gen/mod.ts";
import { templates } from "../../compiler/primitives.ts";

/** `length` numbers up to `max`, which start with one of `prefixes`, or are all 0 or all `max`. */
function units(length: number, max: number, ...prefixes: Array<Array<number>>): Gen<Array<number>> {
  const any = array(int({ min: 0, max }), { minLength: length, maxLength: length });
  const special = [...prefixes, Array(length).fill(0), Array(length).fill(max)];
  const prefixed = tuple(elements(special), any);
  return oneOf(any, map(prefixed, ([prefix, rest]) => [...prefix, ...rest.slice(prefix.length)]));
}

const dotted = (bytes: Array<number>): string => bytes.join(".");
const withColons = (groups: Array<number>): string =>
  groups.map((group) => group.toString(16)).join(":");

// The prefixes are those of the ranges that Effect has a schema for: loopback, private and so on.
const ipv4 = (): Gen<string> =>
  map(
    units(4, 255, [127], [10], [172, 16], [192, 168], [169, 254], [224]),
    dotted,
  );

const ipv6 = (): Gen<string> =>
  map(
    units(8, 0xffff, [0, 0, 0, 0, 0, 0, 0, 1], [0xfe80], [0xfd00], [0xff02]),
    withColons,
  );

const mac = (): Gen<string> =>
  map(units(6, 255), (bytes) => bytes.map((byte) => byte.toString(16).padStart(2, "0")).join(":"));

const withPort = (host: Gen<string>): Gen<string> =>
  templates([host, constant(":"), int({ min: 0, max: 0xffff })]);

const inet4 = (): Gen<string> => withPort(ipv4());
const inet6 = (): Gen<string> => withPort(map(ipv6(), (address) => `[${address}]`));

const withPrefix = (address: Gen<string>, max: number): Gen<string> =>
  templates([address, constant("/"), int({ min: 0, max })]);

const interface4 = (): Gen<string> => withPrefix(ipv4(), 32);
const interface6 = (): Gen<string> => withPrefix(ipv6(), 128);

/** Networks of `count` units of `width` bits each, with every bit after the prefix cleared. */
function networks(
  count: number,
  width: number,
  write: (units: Array<number>) => string,
): Gen<string> {
  const parts = tuple(units(count, 2 ** width - 1), int({ min: 0, max: count * width }));
  return map(parts, ([address, prefix]) => {
    const cleared = address.map((unit, i) => {
      const hostBits = Math.min(Math.max((i + 1) * width - prefix, 0), width);
      return unit >> hostBits << hostBits;
    });
    return `${write(cleared)}/${prefix}`;
  });
}

const network4 = (): Gen<string> => networks(4, 8, dotted);
const network6 = (): Gen<string> => networks(8, 16, withColons);

const unixPath = (): Gen<string> => stringMatching(/^(?:\/[a-z0-9_.-]{1,12}){1,4}$/);

/** A schema that parses a declared type, and sources of the text to give it. */
type Parsing = readonly [parser: Schema.Top, ...texts: Array<() => Gen<string>>];

const hostPort = (): Gen<string> => withPort(domain());

const texts: Readonly<Record<AddressText, () => Gen<string>>> = {
  ipv4,
  ipv6,
  interface4,
  interface6,
  network4,
  network6,
  inet4,
  inet6,
  mac,
  unixPath,
  hostPort,
};

/** How to parse values of `ast`, if it is one of the addresses. */
export function parsingOf(ast: SchemaAST.Declaration): Parsing | undefined {
  const found = addressSchemas().find(([declared]) => {
    // An annotation may change the identifier, and a second copy of Effect has its own `run`.
    const { run, annotations } = declared.ast as SchemaAST.Declaration;
    return run === ast.run || annotations?.identifier === ast.annotations?.identifier;
  });
  if (found === undefined) return undefined;
  const [, parser, ...names] = found;
  return [parser, ...names.map((name) => texts[name])];
}

/** Strings for the checks that can be recognised only by their `expected` annotation. */
export function namedFormat(expected: string | undefined): Gen<string> | undefined {
  if (expected === "a normalized domain name") return domain();
  if (expected !== "a canonical scoped IPv6 literal") return undefined;
  return stringMatching(/^fe80::[1-9a-f][0-9a-f]{0,3}%[1-9]\d?$/);
}
