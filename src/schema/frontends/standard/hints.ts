/** Hints for the checks that Zod, Valibot and ArkType have in common. @module */
import { escape } from "effect/RegExp";
import { elements } from "../../../gen/choice.ts";
import { tuple } from "../../../gen/collections/collections.ts";
import { type Gen, map } from "../../../gen/core.ts";
import { date, int, ipv6, json, stringMatching, url, word } from "../../../gen/mod.ts";
import type { Hints } from "../../checks.ts";
import { regexSources } from "../../compiler/primitives.ts";

/** Strings that match a pattern. The flags that make a `RegExp` keep state are left out. */
export const matching = ({ source, flags }: { source: string; flags: string }): Hints => ({
  patterns: [{ source, flags: flags.replace(/[gy]/g, "") }],
});

/** Strings that hold `text`, with the patterns `before` and `after` around it. */
export const holding = (before: string, text: string, after: string): Hints =>
  matching({ source: before + escape(text) + after, flags: "" });

/** A lower bound on a number, a bigint or a date. */
export const atLeast = (minimum: unknown, isInclusive = true): Hints => ({
  minimum,
  exclusiveMinimum: !isInclusive,
});

/** An upper bound on a number, a bigint or a date. */
export const atMost = (maximum: unknown, isInclusive = true): Hints => ({
  maximum,
  exclusiveMaximum: !isInclusive,
});

/** Multiples of a number or a bigint. */
export const multiplesOf = (divisor: unknown): Hints =>
  typeof divisor === "bigint" ? { bigintMultipleOf: divisor } : { multipleOf: divisor as number };

/** Digits that match `body`, and the check digit of Luhn's formula after them. */
const luhn = (body: RegExp) => (): Gen<string> =>
  map(stringMatching(body), (digits) => {
    const terms = [...digits].reverse().map((digit, i) => Number(digit) * (i % 2 === 0 ? 2 : 1));
    return digits + (10 - terms.reduce((sum, n) => sum + (n > 9 ? n - 9 : n), 0) % 10) % 10;
  });

/** The check digits are those of ISO 7064, which counts the letters from 10. */
const ibans = (): Gen<string> =>
  map(
    tuple(elements(["DE", "FR", "GB", "NL"]), stringMatching(/^[0-9A-Z]{14,23}$/)),
    ([land, account]) => {
      const number = `${account}${land}00`.replace(/[A-Z]/g, (letter) => `${parseInt(letter, 36)}`);
      return land + String(98n - BigInt(number) % 97n).padStart(2, "0") + account;
    },
  );

const isbns = (): Gen<string> =>
  map(stringMatching(/^97[89]\d{9}$/), (digits) => {
    const sum = [...digits].reduce((sum, digit, i) => sum + Number(digit) * (i % 2 ? 3 : 1), 0);
    return digits + (10 - sum % 10) % 10;
  });

const base64Url = (value: object): string =>
  btoa(JSON.stringify(value)).replace(/=/g, "").replace(/\+/g, "-").replace(/\//g, "_");

/** JSON Web Tokens whose header names `alg`. The signature is random. */
export const tokens = (alg = "HS256"): Hints => ({
  strings: map(
    tuple(word(), stringMatching(/^[\w-]{43}$/)),
    ([sub, signature]) => [base64Url({ alg, typ: "JWT" }), base64Url({ sub }), signature].join("."),
  ),
});

/** URLs, whose scheme and host match the patterns if there are any. */
export function urls(protocol?: RegExp, hostname?: RegExp): Hints {
  const lastResort = /^https?:\/\/[a-z]+\.[a-z]{2,6}(?:\/[\w.~-]*)*$/;
  if (protocol === undefined && hostname === undefined) return { strings: url(), lastResort };
  // Where a pattern is not anchored, only its match is written, since other text may be no URL.
  const part = (regex: RegExp) => stringMatching(new RegExp(`^(?:${regex.source})$`, regex.flags));
  const parts = [protocol ?? /https?/, hostname ?? /[a-z]+\.[a-z]{2,6}/, /(?:\/[\w.~-]*)*/].map(
    part,
  );
  return { strings: map(tuple(...parts), ([scheme, host, path]) => `${scheme}://${host}${path}`) };
}

const generators = {
  creditCard: luhn(/^(?:4\d{14}|5[1-5]\d{13}|3[47]\d{12})$/),
  imei: luhn(/^\d{14}$/),
  iban: ibans,
  isbn: isbns,
  ipv6: () => ipv6(),
  cidrv6: () => map(tuple(ipv6(), int({ min: 0, max: 128 })), (parts) => parts.join("/")),
  json: () => map(json(), (value) => JSON.stringify(value)),
  date: () => map(date(), (instant) => instant.toISOString()),
  epoch: () => map(date(), (instant) => String(instant.getTime())),
  regex: regexSources,
};

/** Strings of a format that no pattern describes in full. */
export const named = (format: keyof typeof generators): Hints => ({
  strings: generators[format](),
});
