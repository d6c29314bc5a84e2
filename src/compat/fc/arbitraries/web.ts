/** Addresses, and the parts of a URL as RFC 3986 has them. @module */
import { ipv4, ipv6 } from "../../../gen/text/internet.ts";
import { type Arbitrary, arbitrary } from "../arbitrary.ts";
import { type SizeForArbitrary, smaller } from "../sizes.ts";
import { among, DIGITS, LETTERS } from "./alphabets.ts";
import { constant, constantFrom, oneof } from "./choices.ts";
import { array, tuple } from "./collections.ts";
import { distinct } from "./identifiers.ts";
import { nat } from "./numbers.ts";
import { fullUnicode, stringOf } from "./strings.ts";

type Text = Arbitrary<string>;

type Sized = { size?: Exclude<SizeForArbitrary, "max"> };

/** The constraints of `domain`. */
export type DomainConstraints = Sized;

/** The constraints of `emailAddress`. */
export type EmailAddressConstraints = Sized;

/** The constraints of `webSegment`. */
export type WebSegmentConstraints = Sized;

/** The constraints of `webPath`. */
export type WebPathConstraints = Sized;

/** The constraints of `webQueryParameters`. */
export type WebQueryParametersConstraints = Sized;

/** The constraints of `webFragments`. */
export type WebFragmentsConstraints = Sized;

const joined = (...parts: Array<Text | string>): Text =>
  tuple(...parts.map((part) => typeof part === "string" ? constant(part) : part))
    .map((texts) => texts.join(""));

const orNothing = (isWanted: boolean | undefined, text: Text): Text =>
  isWanted ? oneof(constant(""), text) : constant("");

/** An IPv4 address in dotted decimal. */
export const ipV4 = (): Arbitrary<string> => arbitrary(ipv4());

/** An IPv4 address of one to four numbers, each decimal, octal or hexadecimal. */
export function ipV4Extended(): Arbitrary<string> {
  const number = (bytes: number): Text =>
    tuple(nat(256 ** bytes - 1), constantFrom(["", 10], ["0", 8], ["0x", 16]))
      .map(([value, [prefix, radix]]) => prefix + value.toString(radix));
  const after = (count: number): Text =>
    joined(...Array(count).fill(joined(number(1), ".")), number(4 - count));
  return oneof(after(3), after(2), after(1), after(0));
}

/** An IPv6 address, in lower case. */
export const ipV6 = (): Arbitrary<string> => arbitrary(ipv6()).map((text) => text.toLowerCase());

/** A domain name. */
export function domain({ size }: Sized = {}): Arbitrary<string> {
  const [edge, inner] = [among(LETTERS + DIGITS), among(`${LETTERS}${DIGITS}-`)];
  const label = joined(
    edge,
    orNothing(true, joined(stringOf(inner, { maxLength: 61, size }), edge)),
  )
    // This prefix marks Punycode, which the rest would not be.
    .filter((text) => !text.startsWith("xn--"));
  return joined(
    stringOf(joined(label, "."), { minLength: 1, maxLength: 127, size: smaller(size) }),
    stringOf(among(LETTERS), { minLength: 2, maxLength: 63, size: smaller(size) }),
  ).filter((text) => text.length <= 255);
}

/** An email address. No case has the same one twice. */
export function emailAddress({ size }: Sized = {}): Arbitrary<string> {
  const lengths = { minLength: 1, maxLength: 64, size };
  const atom = stringOf(among(`${LETTERS}${DIGITS}!#$%&'*+-/=?^_\`{|}~`), lengths);
  const local = array(atom, { ...lengths, maxLength: 32 })
    .map((atoms) => atoms.join(".").slice(0, 64).replace(/\.$/, ""));
  return distinct(joined(local, "@", domain({ size })).noBias());
}

/** Unreserved characters, delimiters, those in `more`, and percent-encoded ones. */
function encoded(more: string, size: Sized["size"]): Text {
  const plain = among(`${LETTERS}${LETTERS.toUpperCase()}${DIGITS}-._~!$&'()*+,;=${more}`);
  const escaped = fullUnicode().map((char) => {
    const text = encodeURIComponent(char);
    return text === char ? `%${char.charCodeAt(0).toString(16)}` : text;
  });
  return stringOf(oneof({ weight: 10, arbitrary: plain }, escaped), { size });
}

/** One segment of a path. */
export const webSegment = ({ size }: Sized = {}): Arbitrary<string> => encoded(":@", size);

/** What follows the `?` of a URL. */
export const webQueryParameters = ({ size }: Sized = {}): Arbitrary<string> =>
  encoded(":@/?", size);

/** What follows the `#` of a URL. */
export const webFragments = (constraints?: Sized): Arbitrary<string> =>
  webQueryParameters(constraints);

/** The path of a URL: many short segments, or a few long ones. */
export function webPath({ size }: Sized = {}): Arbitrary<string> {
  const path = (length: Sized["size"], count: Sized["size"]): Text =>
    stringOf(joined("/", webSegment({ size: length })), { size: count });
  return oneof(path(size, smaller(size)), path(smaller(size), size));
}

/** The constraints of `webAuthority`. */
export interface WebAuthorityConstraints extends Sized {
  withIPv4?: boolean;
  withIPv6?: boolean;
  withIPv4Extended?: boolean;
  withUserInfo?: boolean;
  withPort?: boolean;
}

/** A host, and on request a user and a port. */
export function webAuthority(constraints: WebAuthorityConstraints = {}): Arbitrary<string> {
  const { withIPv4, withIPv6, withIPv4Extended, withUserInfo, withPort, size } = constraints;
  return joined(
    orNothing(withUserInfo, joined(encoded(":", size), "@")),
    oneof(
      domain({ size }),
      ...withIPv4 ? [ipV4()] : [],
      ...withIPv6 ? [joined("[", ipV6(), "]")] : [],
      ...withIPv4Extended ? [ipV4Extended()] : [],
    ),
    orNothing(withPort, nat(65535).map((port) => `:${port}`)),
  );
}

/** The constraints of `webUrl`. */
export interface WebUrlConstraints extends Sized {
  validSchemes?: ReadonlyArray<string>;
  authoritySettings?: WebAuthorityConstraints;
  withQueryParameters?: boolean;
  withFragments?: boolean;
}

/** A URL; by default with no query and no fragment. */
export function webUrl(constraints: WebUrlConstraints = {}): Arbitrary<string> {
  const { validSchemes = ["http", "https"], authoritySettings, size } = constraints;
  return joined(
    constantFrom(...validSchemes),
    "://",
    webAuthority({ size, ...authoritySettings }),
    webPath({ size }),
    orNothing(constraints.withQueryParameters, joined("?", webQueryParameters({ size }))),
    orNothing(constraints.withFragments, joined("#", webFragments({ size }))),
  );
}
