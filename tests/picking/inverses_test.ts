import assert from "node:assert/strict";
import { Gen } from "../../mod.ts";
import * as Data from "../../src/gen/data.ts";
import { invert } from "../../src/gen/invert.ts";
import { print } from "../../src/value/print.ts";

/** Each generator, with values that it cannot give. `invert` reads each tree back as a check. */
const GENERATORS = {
  float: [Gen.float({ nan: true }), "1", Infinity],
  fraction: [Gen.fraction(), 2],
  bigint: [Gen.bigint(), 1],
  date: [Gen.date({ invalid: true }), 0],
  duration: [Gen.duration(), 5],
  string: [Gen.string({ minLength: 1 }), "", "\ud800"],
  "string of chars": [Gen.string({ charset: Gen.char({ category: "L" }) }), "1"],
  json: [Gen.json(), -0, { a: undefined }, new Date(0)],
  anything: [Gen.anything({ without: ["function"] }), new WeakMap()],
  option: [Data.option(Gen.int()), 1],
  result: [Data.result(Gen.int(), Gen.int()), { success: 1 }],
  exit: [Data.exit(Gen.int(), Gen.boolean()), { value: 1 }],
  chunk: [Data.chunk(Gen.int()), [1]],
  hashSet: [Data.hashSet(Gen.int()), new Set([1])],
  hashMap: [Data.hashMap(Gen.int(), Gen.int()), new Map()],
  zonedDateTime: [Data.zonedDateTime(), new Date(0)],
  bigDecimal: [Data.bigDecimal({ maxScale: 3 }), 1n],
  hex: [Gen.hex(), "g", "A"],
  base64: [Gen.base64(), "a", "ab"],
  "base64 for URLs": [Gen.base64({ url: true }), "+AAA"],
  uuid: [Gen.uuid(), "00000000-0000-0000-0000-000000000000"],
  ulid: [Gen.ulid(), "8".repeat(26)],
  ipv4: [Gen.ipv4(), "1.2.3.256", "01.2.3.4"],
  ipv6: [Gen.ipv6(), ":::"],
  domain: [Gen.domain(), "a", "xn--a.com"],
  email: [Gen.email(), "a@b"],
  url: [Gen.url(), "ftp://a.aa"],
  words: [Gen.words(), "a  a"],
  grapheme: [Gen.grapheme(), "ab"],
  "open pattern": [Gen.stringMatching(/\d{2}|x/i), "a1b"],
  list: [Gen.stringMatching(/^\w+(?:,\w+)*$/, { minLength: 3, maxLength: 20 }), "a,", "a"],
  lookaheads: [Gen.stringMatching(/^(?=.*[A-Z])(?=.*\d)\w{4,12}$/), "abcd1"],
  "back-reference": [Gen.stringMatching(/^(["'])[a-z]*\1$/), "'a\""],
};

for (const [name, [gen, ...impossible]] of Object.entries(GENERATORS)) {
  Deno.test(`${name}: its values turn back into trees, and no others do`, () => {
    for (const value of Gen.sample(gen, { seed: 1, count: 50 })) {
      const { _tag, reason } = invert(gen, value);
      assert.equal(_tag, "Inverted", reason);
    }
    for (const value of [...impossible, Symbol("other")]) {
      assert.equal(invert(gen, value)._tag, "NotInverted", print(value));
    }
  });
}

Deno.test("a pattern that backtracks badly is matched at once, and a long text in a loop", () => {
  const nested = Gen.stringMatching(/^(a+)+b$/);
  assert.match(invert(nested, "a".repeat(90)).reason, /does not match/);
  const long = Gen.stringMatching(/^(?:ab)*$/, { maxLength: 100_000 });
  assert.equal(invert(long, "ab".repeat(20_000))._tag, "Inverted");
});
