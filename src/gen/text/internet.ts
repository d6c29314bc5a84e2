/** Addresses on the internet, as text. Any of them may belong to someone. @module */
import { integers } from "../../picking/picking.ts";
import { makeRange, type Picking } from "../../picking/range.ts";
import { expectInteger, expectOptions, refuse } from "../../usage.ts";
import { anyCharacter } from "./characters.ts";
import { elements, weighted } from "../choice.ts";
import { all, array, tuple } from "../collections/collections.ts";
import { constant, type Gen, reversibleMap, within } from "../core.ts";
import { filter } from "../filter.ts";
import { int } from "../numbers/integers.ts";
import { recorded } from "./recorded.ts";
import { stringMatching } from "./regex/string_matching.ts";

const times = <A>(count: number, gen: Gen<A>): Gen<Array<A>> => all(Array(count).fill(gen));

/**
 * An IPv4 address in dotted decimal. Shrinks to `"0.0.0.0"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { isIPv4 } from "node:net";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.ipv4()).every(isIPv4));
 * ```
 */
export const ipv4 = (): Gen<string> =>
  recorded(reversibleMap(
    times(4, int({ min: 0, max: 255 })),
    (octets) => octets.join("."),
    (text) => text.split(".").map(Number),
  ));

/** Runs of zeros are what the notations of IPv6 differ in. */
const oftenZero: Picking = {
  repeats: "exact",
  pick: (range, picker) => picker.rng.chance(0.4) ? 0 : integers.pick(range, picker),
};

const inHex = (groups: ReadonlyArray<number>): Array<string> =>
  groups.map((group) => group.toString(16));

/** Puts `::` in place of the first of the longest runs of two or more zeros. */
function compress(groups: ReadonlyArray<string>): string {
  const text = `:${groups.join(":")}:`;
  const [longest] = text.match(/(?::0){2,}:/g)?.sort((a, b) => b.length - a.length) ?? [];
  return (longest ? text.replace(longest, "::") : text).replace(/^:(?!:)|(?<!:):$/g, "");
}

const NOTATIONS: ReadonlyArray<(groups: ReadonlyArray<number>) => string> = [
  (groups) => compress(inHex(groups)),
  (groups) => inHex(groups).join(":"),
  (groups) => inHex(groups).map((group) => group.toUpperCase().padStart(4, "0")).join(":"),
  (groups) => {
    const octets = groups.slice(6).flatMap((group) => [group >> 8, group & 255]);
    return compress([...inHex(groups.slice(0, 6)), octets.join(".")]);
  },
];

/** The eight groups of an address in any of the notations. */
function groupsOf(address: string): Array<number> {
  const [head, tail = []] = address.split("::").map((half) =>
    half.split(":").filter((part) => part !== "").flatMap((part) => {
      const [a, b, c, d] = part.split(".").map(Number);
      return part.includes(".") ? [a << 8 | b, c << 8 | d] : [parseInt(part, 16)];
    })
  );
  return [...head, ...Array(8 - head.length - tail.length).fill(0), ...tail];
}

/**
 * An IPv6 address: compressed, in full, padded in upper case, or ending in dotted decimal. Shrinks
 * to `"::"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { isIPv6 } from "node:net";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.ipv6()).every(isIPv6));
 * ```
 */
export const ipv6 = (): Gen<string> =>
  recorded(reversibleMap(
    tuple(elements(NOTATIONS), times(8, within(makeRange(0, 0xffff, oftenZero)))),
    ([write, groups]) => write(groups),
    (text) => [NOTATIONS.find((write) => write(groupsOf(text)) === text), groupsOf(text)],
  ));

/**
 * The options of {@link domain}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const short: Gen.DomainOptions = { maxLength: 20 };
 * assert.ok(Gen.sample(Gen.domain(short)).every((name) => name.length <= 20));
 * ```
 */
export interface DomainOptions {
  /** From 4 to 253, which is the default. */
  readonly maxLength?: number | undefined;
}

/**
 * A domain name of two to five labels, in lower-case ASCII. Shrinks to `"a.aa"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const name of Gen.sample(Gen.domain())) assert.equal(new URL(`http://${name}`).host, name);
 * ```
 */
export function domain(options: DomainOptions = {}): Gen<string> {
  expectOptions("Gen.domain", options, ["maxLength"]);
  const { maxLength = 253 } = options;
  expectInteger("Gen.domain", "maxLength", maxLength, 4, 253);
  const names = /^(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.){1,4}[a-z]{2,63}$/;
  // Hyphens in the third and fourth place are reserved for encodings such as Punycode.
  return filter(stringMatching(names, { maxLength }), (name) => !/(?:^|\.)[^.]{2}--/.test(name));
}

/** The pattern of one dotted part of an e-mail address's local part. */
export const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const [MAX_LOCAL_PART, MAX_ADDRESS] = [64, 254];

/**
 * An e-mail address within the length limits of SMTP, with no quoted part. Shrinks to `"a@a.aa"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.match(Gen.sample(Gen.email())[0], /^[^@]{1,64}@[^@]+\.[a-z]+$/);
 * ```
 */
export const email = (): Gen<string> =>
  recorded(joined(
    /^([^@]*)(@)(.*)$/,
    stringMatching(new RegExp(`^${ATOM}(?:\\.${ATOM}){0,3}$`), { maxLength: MAX_LOCAL_PART }),
    constant("@"),
    domain({ maxLength: MAX_ADDRESS - MAX_LOCAL_PART - 1 }),
  ));

const join = (parts: ReadonlyArray<string>): string => parts.join("");

/** The parts, one after the other. The groups of `split` take such a text apart again. */
const joined = (split: RegExp, ...parts: ReadonlyArray<Gen<string>>): Gen<string> =>
  reversibleMap(all(parts), join, (text) => split.exec(text)?.slice(1));

/** `mark`, which is one character, and then `text`. */
const marked = (mark: string, text: Gen<string>): Gen<string> =>
  joined(/^(.)(.*)$/, constant(mark), text);

/** The text one time in `odds`, or else nothing. */
const oneTimeIn = (odds: number, text: Gen<string>): Gen<string> =>
  weighted([odds - 1, constant("")], [1, text]);

/** One character, or the escapes of its bytes in UTF-8. */
const URL_CHARACTER = /%..(?:%[89AB].)*|./g;

/** Text in which the characters of `plain` stand as they are, and any other may be escaped. */
function escapedText(plain: RegExp): Gen<string> {
  const escaped = reversibleMap(anyCharacter, encodeURIComponent, decodeURIComponent);
  const pieces = array(weighted([7, stringMatching(plain)], [1, escaped]), { maxLength: 12 });
  return reversibleMap(pieces, join, (text) => text.match(URL_CHARACTER) ?? []);
}

/** The scheme, user, host, port, path, query and fragment, each with its punctuation. */
const URL_PARTS = /^(.*?:\/\/)([^/?#]*@|)(\[.*?\]|[^:/?#]*)(:\d+|)([^?#]*)(\?[^#]*|)(#.*|)$/;

/**
 * The options of {@link url}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const socket: Gen.UrlOptions = { schemes: ["wss"] };
 * assert.equal(new URL(Gen.sample(Gen.url(socket))[0]).protocol, "wss:");
 * ```
 */
export interface UrlOptions {
  /** `["http", "https"]` by default. Shrinks to the first. */
  readonly schemes?: ReadonlyArray<string> | undefined;
}

/** A `file` URL can have no user and no port. */
const isScheme = (scheme: unknown): boolean =>
  typeof scheme === "string" && /^(?!file$)[a-z][a-z0-9+.-]*$/i.test(scheme);

/**
 * An absolute URL that both `new URL` and RFC 3986 accept. Its host is a domain or an IP address; it
 * may have a user, port, path, query and fragment, with escapes. Shrinks to `"http://a.aa"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const text of Gen.sample(Gen.url({ schemes: ["wss"] }))) {
 *   assert.equal(new URL(text).protocol, "wss:");
 * }
 * ```
 */
export function url(options: UrlOptions = {}): Gen<string> {
  expectOptions("Gen.url", options, ["schemes"]);
  const { schemes = ["http", "https"] } = options;
  if (!Array.isArray(schemes) || schemes.length === 0 || !schemes.every(isScheme)) {
    refuse("Gen.url", "schemes", 'an array of names such as "https", but not "file"', schemes);
  }
  const segment = marked("/", escapedText(/^[\w.~!$&'()*+,;=:@-]$/));
  const path = reversibleMap(
    array(segment, { maxLength: 6 }),
    join,
    (text) => text.match(/\/[^/]*/g) ?? [],
  );
  const text = escapedText(/^[\w.~!$'()*+,;:@/?-]$/);
  const query = reversibleMap(
    array(joined(/^(.*)(=)(.*)$/, text, constant("="), text), { maxLength: 4 }),
    (pairs) => pairs.join("&"),
    (text) => text.match(/[^&]+/g) ?? [],
  );
  const bracketed = reversibleMap(ipv6(), (address) => `[${address}]`, (text) => text.slice(1, -1));
  return recorded(joined(
    URL_PARTS,
    elements(schemes.map((scheme) => `${scheme}://`)),
    oneTimeIn(8, joined(/^(.*)(@)$/, escapedText(/^[\w.~:-]$/), constant("@"))),
    weighted([6, domain()], [1, ipv4()], [1, bracketed]),
    oneTimeIn(4, marked(":", reversibleMap(int({ min: 0, max: 65535 }), String, Number))),
    path,
    oneTimeIn(3, marked("?", query)),
    oneTimeIn(4, marked("#", text)),
  ));
}
