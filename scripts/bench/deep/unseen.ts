/** The deep bugs that were written last. The benchmarks give their first score. */
// deno-lint-ignore-file no-explicit-any

import { Gen } from "../../../mod.ts";
import { bug, type DeepBug } from "./bug.ts";

const { array, int, string, struct, tuple } = Gen;
const bytes = Gen.typedArray(Uint8Array);

const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);
const pad = (value: number) => String(value).padStart(2, "0");

const FLAGS = new Map([["--force", 1], ["--recursive", 2], ["--no-preserve-root", 4]]);
const CURRENCIES = new Map([["JPY", { digits: 0 }], ["USD", { digits: 2 }], ["KWD", {
  digits: 3,
}]]);

function varint(data: Uint8Array, start: number): [value: number, end: number] {
  let [value, at] = [0, start];
  for (let shift = 0; shift < 28 && at < data.length; shift += 7) {
    value |= (data[at] & 0x7f) << shift;
    if (data[at++] < 0x80) break;
  }
  return [value, at];
}

export const unseen: DeepBug[] = [
  bug("a negative status", array(int()), () => [0, 0, -1073741819], (codes) => {
    return codes.findIndex((code) => code >>> 0 === 0xc0000005) >= 2;
  }),

  bug("the last page", struct({ total: int(), size: int() }), () => ({ total: 24975, size: 25 }), (
    { total, size },
  ) => clamp(size, 10, 100) === 25 && total % size === 0 && Math.ceil(total / size) === 999),

  bug("a ratio of two floats", tuple(Gen.float(), Gen.float()), () => [1618.03, 1000], ([a, b]) => {
    return b > 500 && b < 5000 && Math.abs(a / b - 1.61803) <= 1e-5;
  }),

  bug("a night when clocks change", Gen.date(), () => new Date("2027-03-28T01:30Z"), (date) => {
    const day = `${date.getUTCFullYear()}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
    return day === "2027-03-28" && date.getUTCHours() * 60 + date.getUTCMinutes() === 90;
  }),

  bug(
    "a token about to expire",
    struct({ issued: Gen.date(), now: Gen.date(), seconds: int() }),
    () => ({ issued: new Date(0), now: new Date(3_599_500), seconds: 3600 }),
    ({ issued, now, seconds }) => {
      const left = issued.getTime() + seconds * 1000 - now.getTime();
      return seconds === 3600 && left > 0 && left < 1000;
    },
  ),

  bug("ranges that touch", tuple(int(), int(), int(), int()), () => [500, 1700, 1701, 4101], (
    [a, b, c, d],
  ) => a >= 500 && b - a === 1200 && c === b + 1 && d - c === 2 * (b - a)),

  bug("a media type", string(), () => "multipart/mixed; boundary=", (header) => {
    const [type, ...parameters] = header.split(";").map((part) => part.trim());
    return type.startsWith("multipart/") && type.endsWith("mixed") &&
      parameters.some((parameter) => parameter === "boundary=");
  }),

  bug("a commit subject", string(), () => "revert(core)!: x", (subject) => {
    const colon = subject.indexOf(": ");
    if (colon < 0) return false;
    const head = subject.substring(0, colon);
    return head.lastIndexOf("revert(", 0) === 0 && head.at(-1) === "!" && head.includes("core)");
  }),

  bug("a number with a signed exponent", string(), () => "-0.0e+00_", (text) => {
    let at = 0;
    const accept = (set: string) => at < text.length && set.includes(text[at]) && ++at > 0;
    const digits = () => {
      const start = at;
      while (accept("0123456789"));
      return at - start;
    };
    return accept("-") && digits() > 0 && accept(".") && digits() > 0 && accept("eE") &&
      accept("+") && digits() > 1 && accept("_");
  }),

  bug("a fence with a language", string(), () => "````js\n```", (text) => {
    let ticks = 0;
    while (text.codePointAt(ticks) === 0x60) ticks++;
    if (ticks < 4) return false;
    const end = text.indexOf("\n", ticks);
    return end > 0 && text.slice(ticks, end) === "js" && text.startsWith("```", end + 1);
  }),

  bug("a patch that moves", Gen.json(), () => [{ op: "move", from: "/a", path: "/a/b" }], (
    patch: any,
  ) => {
    if (!Array.isArray(patch)) return false;
    for (const step of patch) {
      if (step?.op !== "move" || typeof step.from !== "string") continue;
      if (typeof step.path === "string" && step.path.startsWith(step.from + "/")) return true;
    }
    return false;
  }),

  bug("a version of a manifest", Gen.json(), () => ({ version: 3, settings: { unsafe: null } }), (
    manifest: any,
  ) =>
    manifest instanceof Object && Object.hasOwn(manifest, "version") && manifest.version === 3 &&
    manifest.settings?.unsafe === null),

  bug("three flags", array(string()), () => [...FLAGS.keys()], (words) => {
    return words.reduce((bits, word) => bits | (FLAGS.get(word) ?? 0), 0) === 7;
  }),

  bug("a currency with three digits", tuple(string(), int()), () => ["kwd", 5000001], (
    [code, minor],
  ) => {
    const currency = CURRENCIES.get(code.toUpperCase());
    return currency?.digits === 3 && minor / 10 ** currency.digits === 5000.001;
  }),

  bug(
    "a field with a varint length",
    bytes,
    () => Uint8Array.of(0x08, 0x96, 0x01, 0x12, 5, 1, 2, 3, 4, 5),
    (data) => {
      if (data[0] !== 0x08) return false;
      const [id, next] = varint(data, 1);
      if (id !== 150 || data[next] !== 0x12) return false;
      const [length, start] = varint(data, next + 1);
      return length >= 5 && start + length === data.length;
    },
  ),

  bug(
    "a box inside a box",
    bytes,
    () => Uint8Array.from("\0\0\0\x10moov\0\0\0\x01trak", (char) => char.charCodeAt(0)),
    (data) => {
      if (data.length < 16) return false;
      const view = new DataView(data.buffer);
      if (view.getUint32(0) !== data.length || view.getUint32(4) !== 0x6d6f6f76) return false;
      return view.getUint32(12) === 0x7472616b && view.getUint32(8) === 1;
    },
  ),

  bug("a colour without opacity", string(), () => "rgba(255,0,17,0)", (text) => {
    const found = new RegExp("^rgba?\\((\\d+),(\\d+),(\\d+)(?:,(\\d))?\\)$").exec(text);
    if (found === null) return false;
    const [, red, , blue, alpha] = found;
    return Number(red) === 255 && Number(blue) === 17 && alpha === "0";
  }),

  bug("a mention of everyone", string(), () => "<@&here> <#1>", (text) => {
    const kinds = Array.from(text.matchAll(/<([@#]&?)(\w+)>/g), ([, kind, name]) => kind + name);
    return kinds.length === 2 && kinds[0] === "@&here";
  }),

  bug(
    "a transaction with a savepoint",
    array(Gen.oneOf(
      struct({ do: Gen.elements(["begin", "commit", "rollback"]) }),
      struct({ do: Gen.elements(["save", "release", "write"]), name: string() }),
    )),
    () =>
      ["begin", "save", "write", "release", "write", "rollback"].map((step) => ({
        do: step,
        name: "outer",
      })),
    (steps: any[]) => {
      let [phase, saved] = [0, ""];
      for (const step of steps) {
        if (phase === 0 && step.do === "begin") phase = 1;
        else if (phase === 1 && step.do === "save" && step.name.length > 4) {
          [phase, saved] = [2, step.name];
        } else if ((phase === 2 || phase === 4) && step.do === "write") phase++;
        else if (phase === 3 && step.do === "release" && step.name === saved) phase = 4;
        else if (phase === 5 && step.do === "rollback") return true;
        else phase = 0;
      }
      return false;
    },
  ),

  bug("a chain of seven checks", bytes, () => Uint8Array.of(7, 10, 0, 66, 200, 99, 1), (data) => {
    const checks = [
      () => data[0] * 3 === 21,
      () => data[1] === data[0] + 3,
      () => (data[2] ^ data[1]) === 10,
      () => data[3] - data[2] === 66,
      () => data[4] >> 3 === 25,
      () => data[5] % 100 === 99,
      () => data[6] + data[5] === 100,
    ];
    return data.length >= 7 && checks.every((check) => check());
  }),
];
