/** Deep bugs behind plain conditions. */
// deno-lint-ignore-file no-explicit-any

import { Gen } from "../../../../mod.ts";
import { bug, type DeepBug } from "../bug.ts";

const { array, int, string, tuple } = Gen;
const bytes = Gen.typedArray(Uint8Array);
const ascii = (text: string) => Uint8Array.from(text, (char) => char.charCodeAt(0));

const ROUTES = new Map(["users", "orders", "invoices"].map((name, i) => [`/api/${name}`, i]));
const UNITS: Record<string, number> = { ms: 1, sec: 1e3, min: 6e4, fortnight: 12096e5 };
const VERSION = /^v(\d+)\.(\d+)-(alpha|beta)$/;

export const conditions: DeepBug[] = [
  bug("a magic integer", int(), () => 0x5eed1234, (n) => n === 0x5eed1234),

  bug("three magic fields", Gen.struct({ a: int(), b: int(), c: int() }), () => ({
    a: 81723,
    b: -99120,
    c: 7340033,
  }), ({ a, b, c }) => a === 81723 && b === -99120 && c === 7340033),

  bug(
    "a linear relation",
    tuple(int(), int()),
    () => [5000, 1219567],
    ([a, b]) => a > 1000 && 3 * a + b === 1234567,
  ),

  bug(
    "a remainder and a quotient",
    int(),
    () => 4321777,
    (n) => n % 1000 === 777 && Math.floor(n / 1000) === 4321,
  ),

  bug(
    "a masked exclusive or",
    int(),
    () => 0x1234 ^ 0x5a5a5a | 0x7e0000,
    (n) => ((n ^ 0x5a5a5a) & 0xffff) === 0x1234 && n >> 16 === 0x7e,
  ),

  bug("a narrow band of floats", Gen.float(), () => 98.6015, (x) => x > 98.601 && x < 98.602),

  bug("a scaled float", Gen.float(), () => 451.5, (f) => Math.abs((f - 32) / 1.8 - 233.05) < 0.01),

  bug("a bigint limit", tuple(Gen.bigint(), Gen.bigint()), () => [1n, 98765432109876543n], (
    [a, b],
  ) => a > 0n && a + b === 98765432109876544n),

  bug(
    "a day and an hour",
    Gen.date(),
    () => new Date("2087-10-23T17:00Z"),
    (date) =>
      date.getUTCFullYear() === 2087 && date.getUTCMonth() === 9 && date.getUTCDate() === 23 &&
      date.getUTCHours() === 17,
  ),

  bug(
    "a minute between two dates",
    Gen.date(),
    () => new Date("2031-03-09T02:30:30Z"),
    (date) => date > new Date("2031-03-09T02:30Z") && date < new Date("2031-03-09T02:31Z"),
  ),

  bug("a header with a number", string(), () => "X-Retry: 86401", (text) => {
    if (!text.startsWith("X-Retry:")) return false;
    return Number(text.slice(8).trim()) > 86400;
  }),

  bug("a command of three words", string(), () => "grant all root", (text) => {
    const [verb, what, whom] = text.toLowerCase().split(" ");
    return verb === "grant" && what === "all" && whom === "root";
  }),

  bug("a tag scanned by hand", string(), () => "<![CDATA[", (text) => {
    const opening = "<![" + "cdata[".toUpperCase();
    for (let i = 0; i < opening.length; i++) {
      if (text.charCodeAt(i) !== opening.charCodeAt(i)) return false;
    }
    return true;
  }),

  bug("brackets nested twelve deep", string(), () => "(".repeat(12) + ")".repeat(12), (text) => {
    let [depth, deepest] = [0, 0];
    for (const char of text) {
      if (char === "(") deepest = Math.max(deepest, ++depth);
      else if (char === ")" && --depth < 0) return false;
    }
    return depth === 0 && deepest >= 12;
  }),

  bug("a query parameter", string(), () => "?debug=verbose", (url) => {
    const at = url.indexOf("?");
    if (at < 0) return false;
    return url.slice(at + 1).split("&").some((pair) => {
      const [key, value] = pair.split("=");
      return key === "debug" && value === "verbose";
    });
  }),

  bug(
    "a tagged JSON object",
    Gen.json(),
    () => ({ type: "refund", amount: 2e6 }),
    (json: any) => json?.type === "refund" && typeof json.amount === "number" && json.amount > 1e6,
  ),

  bug("nested JSON keys", Gen.json(), () => ({ user: { roles: ["owner"] } }), (json: any) => {
    const roles = json?.user?.roles;
    return Array.isArray(roles) && roles.includes("owner");
  }),

  bug("two keys of a record", Gen.record(string(), int()), () => ({ port: 8443, retries: -3 }), (
    config,
  ) => "port" in config && config["port"] === 8443 && config.retries === -3),

  bug(
    "a route in a Map",
    tuple(string(), int()),
    () => ["/api/invoices", 40404],
    ([path, id]) => ROUTES.get(path) === 2 && id === 40404,
  ),

  bug("a unit in a table", string(), () => "3 fortnight", (text) => {
    const [count, unit] = text.split(" ");
    const factor = UNITS[unit];
    return typeof factor === "number" && Number(count) * factor > 2 ** 31;
  }),

  bug("a chunk with a length", bytes, () => ascii("RIFF\x09\0\0\0abcdefghi"), (data) => {
    if (data.length < 8 || String.fromCharCode(...data.subarray(0, 4)) !== "RIFF") return false;
    const length = new DataView(data.buffer).getUint32(4, true);
    return length > 8 && length === data.length - 8;
  }),

  bug("a packet with a checksum", bytes, () => Uint8Array.of(0xca, 0xfe, 3, 0, 0, 0xcb), (data) => {
    if (data.length < 6 || (data[0] << 8 | data[1]) !== 0xcafe || data[2] !== 3) return false;
    return data.subarray(0, -1).reduce((sum, byte) => sum + byte, 0) % 256 === data.at(-1);
  }),

  bug("a version pattern", string(), () => "v17.42-beta", (text) => {
    const match = VERSION.exec(text);
    return match !== null && match[3] === "beta" && +match[1] === 17 && +match[2] > 41;
  }),

  bug(
    "a lock with ten steps",
    array(Gen.elements(["up", "down", "left", "right", "a", "b", "start", "select"])),
    () => ["up", "up", "down", "down", "left", "right", "left", "right", "b", "a"],
    (keys) => {
      const code = ["up", "up", "down", "down", "left", "right", "left", "right", "b", "a"];
      let at = 0;
      for (const key of keys) {
        at = key === code[at] ? at + 1 : 0;
        if (at === code.length) return true;
      }
      return false;
    },
  ),
];
