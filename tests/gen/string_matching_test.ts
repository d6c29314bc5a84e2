import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { assertRefuses, check } from "../outcomes.ts";
import { obeysLaws } from "./laws.ts";
import { assertAll, assertPicks, assertShrinksTo, sample } from "./picks.ts";

const matches = (regex) => (text) => text.search(regex) >= 0;

/** Each feature, with the simplest string that the pattern gives. */
const FEATURES = [
  [/^[a-c][^a-c]\d\D\w\W\s\S.$/, "ad0aa  aa"],
  [/^\p{Lu}\P{L}\p{Script=Greek}$/u, "A0Ͱ"],
  [/^(?:cat|dog|)(?<plural>s|es)$/, "cats"],
  [/^a{3}b{2,}c{1,4}d*e+?f?$/, "aaabbce"],
  [/abc/, "abc"],
  [/^a|b$/, "a"],
  [/(^|,)x($|,)/, "x"],
  [/^(['"])\w+\1$/, '"a"'],
  [/^<(?<tag>[a-z]+)>.*<\/\k<tag>>$/, "<a></a>"],
  [/^(?:(a)|b)\1c$/, "aac"],
  [/^(?:(\d)\1)+$/, "00"],
  [/^straße$/i, "straße"],
  [new RegExp(String.raw`^a(?i:b)c$`), "abc"],
  [/^a$\n^b$/m, "a\nb"],
  [/^.{2}$/s, "aa"],
  [/\d/y, "0"],
  [/\d/dg, "0"],
  [/^[😀-🙏]\u{1f30d}$/u, "😀🌍"],
  [/^😀+$/, "😀"],
  [new RegExp(String.raw`^[\p{L}--[a-z]][[a-f]&&[d-k]]$`, "v"), "Ad"],
  [/^[\q{ab|cd}]$/v, "ab"],
  [/^\x41\cJ\0\/[\b]$/, "A\n\0/\b"],
  [/\bcat\b/, "cat"],
  [/\Bcat\B/, "acata"],
  [/^(?!0)\d+$/, "1"],
  [/^(?!.*a)[a-z]{20}$/, "b".repeat(20)],
  [/(?<=\$)\d+/, "$0"],
  [/^\d(?<!0)$/, "1"],
  [/^[a-z]+(,[a-z]+){1,3}$/, "a,a"],
  [/^(?:\d+(?:-\d+)?;)*\d+(?:-\d+)?$/, "0"],
  [/^(?=.{4,6}$)[a-z]+\d+$/, "a000"],
  [/^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[!@#])\S{8,}$/, "aA0!aaaa"],
];

for (const [regex, simplest] of FEATURES) {
  obeysLaws(`stringMatching ${regex}`, Gen.stringMatching(regex), {
    simplest,
    valid: matches(regex),
  });
}

Deno.test("patterns from real validators give matching strings", () => {
  const patterns = [
    /^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-[\da-z-]+(?:\.[\da-z-]+)*)?$/i,
    /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?!$)|$)){4}$/,
    /^((25[0-5]|(2[0-4]|1\d|[1-9]|)\d)\.?\b){4}$/,
    /^(?!\.)(?!.*\.\.)[\w'+.-]*[\w+-]@([a-z\d][a-z\d-]*\.)+[a-z]{2,}$/i,
    /^(?=.{1,253}$)(?:(?!-)[a-z\d-]{1,63}(?<!-)\.)+[a-z]{2,6}$/,
    /^P(?!$)(\d+Y)?(\d+M)?(\d+D)?(T(?=\d)(\d+H)?(\d+M)?(\d+S)?)?$/,
    /^(?=(?:.*\d){3})(?=(?:.*[A-Z]){2})(?!.*\s)(?!.*(.)\1\1).{10,16}$/,
    /^(?=\D*\d)(?=[^a-z]*[a-z])(?=.*[^\w\s]).{8}$/,
    /^(?!000|666)[0-8]\d{2}-(?!00)\d{2}-(?!0000)\d{4}$/,
    /^(?=.*foo)(?=.*bar).*$/,
    /^\d{1,3}(?=(\d{3})+$)\d+$/,
    /^(?=[MDCLXVI])M*(C[MD]|D?C{0,3})(X[CL]|L?X{0,3})(I[XV]|V?I{0,3})$/,
    /^\S(?:.*\S)?$/su,
    /\b(\w+)\s+\1\b/,
    /(?<![\w.])\d+\.\d+(?![\w.])/,
  ];
  for (const regex of patterns) assertAll(Gen.stringMatching(regex), matches(regex), 100);
});

Deno.test("whatever a generated pattern gives, it matches, within the lengths", () => {
  const atoms = ["a", "B", "😀", ".", "\\d", "\\W", "[^a]", "\\b", "^", "$", "\\1"];
  const source = Gen.recursive(Gen.elements(atoms), (part) =>
    Gen.oneOf(
      Gen.map(Gen.tuple(part, Gen.elements(["", "", "|"]), part), (parts) => parts.join("")),
      Gen.map(
        Gen.tuple(
          Gen.elements([
            "(?:%)",
            "(%)",
            "(?:%)?",
            "(%){2}",
            "(?:%){0,2}",
            "(?=%)",
            "(?!%)",
            "(?<=%)",
            "%(?:,%){0,2}",
            "(%-){1,2}%",
          ]),
          part,
        ),
        ([form, body]) => form.replaceAll("%", () => body).slice(0, 40),
      ),
    ));
  let served = 0;
  const property = Property.forAll(
    Gen.filter(source, ({ length }) => length < 40),
    Gen.elements(["", "i", "m", "su", "v", "y"]),
    Gen.int({ min: 0, max: 4 }),
    (body, flags, minLength) => {
      const regex = new RegExp(`(x?)${body}|yyyy`, flags);
      const strings = Gen.stringMatching(regex, { minLength, maxLength: 60 });
      for (const text of sample(Gen.oneOf(strings, Gen.constant(null)), 6)) {
        if (text === null) continue;
        served++;
        assert.ok(matches(regex)(text) && text.length >= minLength && text.length <= 60, text);
      }
    },
  );
  Property.assertSync(property, { seed: 1, runs: 150 });
  assert.ok(served > 200, `only ${served} strings were served`);
});

Deno.test("flags, open ends and stated bounds all show in the picks", () => {
  assertPicks(Gen.stringMatching(/^k$/iu), ["k", "K", "\u212a"]);
  assertPicks(Gen.stringMatching(/^.$/s), ["\n"]);
  assertPicks(Gen.stringMatching(/^.$/u), [({ length }) => length === 2]);
  assertPicks(Gen.stringMatching(/^x$/m), [/\nx/, /x\n/]);
  assertPicks(Gen.stringMatching(/xyz/), ["xyz", /.xyz/, /xyz./]);
  assertPicks(Gen.stringMatching(/^a{2,300}$/), ["aa", "a".repeat(300)], 100);
  assertPicks(Gen.stringMatching(/^(ab)*$/, { maxLength: 501 }), ["", "ab".repeat(250)], 100);
});

Deno.test("lengths are met by construction", () => {
  for (
    const regex of [
      /^[a-f]*$/,
      /^(\w+) \1$/,
      /^(ab|cde)+$/,
      /^\d{1,3}(,\d{1,3})*$/,
      /\d/,
      /^\p{L}+$/u,
      /^(?=.*\d)\w+$/,
    ]
  ) {
    const exact = Gen.stringMatching(regex, { minLength: 301, maxLength: 301 });
    assertAll(exact, (text) => text.length === 301 && matches(regex)(text), 20);
  }
});

Deno.test("matching strings shrink to the smallest that fails", async () => {
  const shrinks = (regex, holds, smallest) =>
    assertShrinksTo(Gen.stringMatching(regex), holds, smallest);
  await shrinks(/^[a-z]+@[a-z]+\.(com|org)$/, (text) => !text.endsWith("org"), "a@a.org");
  await shrinks(/^\d{3}-\d{4}$/, (text) => text[5] < "7", "000-0700");
  await shrinks(/^(\w+),\1$/, ({ length }) => length < 6, "aaa,aaa");
  await shrinks(/^(\d+;)*$/, (text) => !/[5-9]/.test(text), "5;");
  await shrinks(/x/, (text) => text.startsWith("x"), "ax");
  await shrinks(/^(?=.*[A-Z])(?=.*\d)\w{6,}$/, (text) => text.at(-1) !== "z", "A0aaaz");
  await shrinks(/^\d+(,\d+)*$/, (text) => !text.includes("7"), "7");
  await shrinks(/^(\d+\.)*\d+$/, (text) => !text.includes("7"), "7");
});

Deno.test("a pattern that plainly matches nothing is refused by name", () => {
  const refuses = (regex, options, message) =>
    assertRefuses(() => Gen.stringMatching(regex, options), message);
  refuses("a+", {}, /the pattern must be a RegExp, but got "a\+"/);
  refuses(/a[^\d\D]/, {}, /a string .* can be made, but got \/a\[\^/);
  refuses(
    /^a{5}$/,
    { maxLength: 4 },
    /with a length from 0 to 4 can be made, but got \/\^a\{5\}\$\//,
  );
  refuses(/^a?$/, { minLength: 2 }, /with a length from 2/);
  refuses(/a/, { max: 2 }, /unknown option "max"/);
});

Deno.test("a pattern whose assertions cannot be met gives up, and is named", async () => {
  for (const regex of [/^(?=a)b$/, /a^b/]) {
    const result = await check(Property.forAll(Gen.stringMatching(regex), () => true));
    assert.equal(result._tag, "Exhausted");
    assert.ok(result.report.includes(`${regex}`), result.report);
  }
});

Deno.test("patterns are served up to the stated limits, and refused beyond them", () => {
  const nested = (depth) => new RegExp(`^${"(".repeat(depth)}a${")".repeat(depth)}$`);
  assert.deepEqual(sample(Gen.stringMatching(nested(200)), 1), ["a"]);
  assertRefuses(() => Gen.stringMatching(nested(201)), /nested at most 200 deep/);
  const long = (length) => new RegExp(`^${"a".repeat(length - 2)}$`);
  assert.equal(sample(Gen.stringMatching(long(100_000)), 1)[0].length, 99_998);
  assertRefuses(() => Gen.stringMatching(long(100_001)), /at most 100000 characters long/);
  assert.equal(sample(Gen.stringMatching(/^a{1000000}$/), 1)[0].length, 1_000_000);
  assertRefuses(() => Gen.stringMatching(/a{1000001}/), /a length from 0 to 1000000/);
  assertRefuses(() => Gen.stringMatching(/((a?){9999}){9999}/), /at most 4000000 repeated parts/);
});

Deno.test("nested repeats stay short, and a pattern that backtracks badly is never run", () => {
  assertAll(Gen.stringMatching(/^((((a*)*b?)*c?)*d?)*$/), ({ length }) => length < 20_000, 200);
  assertAll(Gen.stringMatching(/^(a+)+b$|^a+c$/), matches(/^a+[bc]$/), 200);
});
