/** Deep bugs in the style of application code: classes, helpers, named constants and tables. */
// deno-lint-ignore-file no-explicit-any

import { Gen } from "../../../../mod.ts";
import { bug, type DeepBug } from "../bug.ts";

const { array, int, string, struct, tuple } = Gen;
const bytes = Gen.typedArray(Uint8Array);

const [KIB, DAY] = [1024, 24 * 60 * 60 * 1000];
const LIMITS = { upload: 37 * KIB * KIB + 5, parts: 977 };
const between = (value: number, low: number, high: number) => value >= low && value <= high;
const near = (a: number, b: number) => Math.abs(a - b) < 1e-6;
const ascii = (text: string) => Array.from(text, (char) => char.charCodeAt(0));

class Scanner {
  at = 0;
  constructor(readonly text: string) {}
  eat(word: string): boolean {
    for (let i = 0; i < word.length; i++) {
      if (this.text.charCodeAt(this.at + i) !== word.charCodeAt(i)) return false;
    }
    this.at += word.length;
    return true;
  }
  digits(): number {
    let value = 0;
    while (between(this.text.charCodeAt(this.at), 48, 57)) {
      value = value * 10 + this.text.charCodeAt(this.at++) - 48;
    }
    return value;
  }
}

class Reader {
  at = 0;
  constructor(readonly data: Uint8Array) {}
  get left(): number {
    return this.data.length - this.at;
  }
  u8(): number {
    return this.data[this.at++];
  }
  u16(): number {
    return this.u8() | this.u8() << 8;
  }
}

const HANDLERS = new Map<string, Map<string, number>>([
  ["billing", new Map([["refund", 3], ["charge", 1]])],
  ["accounts", new Map([["suspend", 2], ["impersonate", 9]])],
]);

const ORDER: Record<string, Record<string, string>> = {
  cart: { checkout: "address" },
  address: { confirm: "payment", back: "cart" },
  payment: { pay: "paid", back: "address" },
  paid: { ship: "shipped" },
  shipped: { deliver: "delivered" },
  delivered: { return: "returned" },
  returned: { refund: "refunded" },
  refunded: { refund: "refunded twice" },
};
const EVENTS = ["checkout", "confirm", "back", "pay", "ship", "deliver", "return", "refund"];

const TICKET = /^(?<project>[A-Z]{2,5})-(?<number>\d+)(?: \[(?<tag>\w+)\])?$/;

export const programs: DeepBug[] = [
  bug("limits in a constant", struct({ size: int(), parts: int() }), () => ({
    size: 38797317,
    parts: 978,
  }), ({ size, parts }) => !(size - LIMITS.upload) && parts - 1 === LIMITS.parts),

  bug("fields of a packed word", int(), () => 0x2b05c311, (word) => {
    const [opcode, register, offset] = [word >>> 24, word >> 16 & 0xff, word & 0xffff];
    return opcode === 0x2b && register === 5 && offset === 0xc311;
  }),

  bug("a temperature in another unit", Gen.float(), () => 232.5, (celsius) => {
    return near(celsius * 9 / 5 + 32, 450.5);
  }),

  bug("a price that prints one way", Gen.float(), () => 1299.95, (price) => {
    return Number.isFinite(price) && price.toFixed(2) === "1299.95";
  }),

  bug("a leap day as text", Gen.date(), () => new Date("2096-02-29T23:00Z"), (date) => {
    const [day, time] = date.toISOString().split("T");
    return day === "2096-02-29" && time.startsWith("23");
  }),

  bug(
    "a trial that ends on a Sunday",
    tuple(Gen.date(), int()),
    () => [new Date("2031-12-01"), 90],
    ([start, days]) => {
      const end = new Date(start.getTime() + days * DAY);
      return days === 90 && end.getUTCMonth() === 1 && end.getUTCDate() === 29 &&
        end.getUTCDay() === 0;
    },
  ),

  bug("two equations", tuple(int(), int()), () => [70001, 30002], ([a, b]) => {
    if (a + b !== 100003) return false;
    return a - b === 39999;
  }),

  bug(
    "a declared length and a mirror",
    struct({ name: string(), length: int(), mirror: string() }),
    () => ({ name: "abcdefgh", length: 25, mirror: "/abcdefgh/" }),
    ({ name, length, mirror }) =>
      name.length > 7 && length === 3 * name.length + 1 && mirror === `/${name}/`,
  ),

  bug("a connection string", string(), () => "redis://a@b/15?tls", (url) => {
    const [scheme, rest = ""] = url.split("://");
    if (scheme.toUpperCase() !== "REDIS" || rest.indexOf("@") < 1) return false;
    const [database, query] = rest.substring(rest.lastIndexOf("/") + 1).split("?");
    return parseInt(database, 10) === 15 && query === "tls";
  }),

  bug("a range for a scanner", string(), () => "bytes=512-511,", (text) => {
    const scanner = new Scanner(text);
    if (!scanner.eat("bytes=")) return false;
    const from = scanner.digits();
    return from === 512 && scanner.eat("-") && scanner.digits() === from - 1 && scanner.eat(",");
  }),

  bug("a comment inside a template", string(), () => "{{/*}}*/", (text) => {
    let [mode, previous, wasClosed] = [0, "", false];
    for (const char of text) {
      const pair = previous + char;
      previous = char;
      if (mode === 0 && pair === "{{") mode = 1;
      else if (mode === 1 && pair === "/*") mode = 2;
      else if (mode === 2 && pair === "}}") wasClosed = true;
      else if (mode === 2 && pair === "*/") return wasClosed;
    }
    return false;
  }),

  bug("a destructured event", Gen.json(), () => ({
    event: "push",
    payload: { forced: true, ref: "main" },
  }), (message: any) => {
    const { event, payload } = message ?? {};
    if (event !== "push" || !payload) return false;
    const { forced, ref } = payload;
    return forced === true && ref === "main";
  }),

  bug("a tag in a list of nodes", Gen.json(), () => ({
    children: [{ type: "image", width: 4097 }],
  }), (root: any) =>
    Array.isArray(root?.children) &&
    root.children.some((node: any) => node?.type === "image" && node.width === 4097)),

  bug("JSON in a string", string(), () => '{"role":"admin"}', (text) => {
    try {
      return JSON.parse(text).role === "admin";
    } catch {
      return false;
    }
  }),

  bug("a Map of Maps", string(), () => "accounts.impersonate", (name) => {
    const dot = name.indexOf(".");
    return (HANDLERS.get(name.slice(0, dot))?.get(name.slice(dot + 1)) ?? 0) > 5;
  }),

  bug(
    "records of a type and a length",
    bytes,
    () => Uint8Array.of(0xfe, 0xca, 1, 1, 0, 7, 0x42, 2, 0, 0xff, 0xff),
    (data) => {
      const reader = new Reader(data);
      if (reader.left < 2 || reader.u16() !== 0xcafe) return false;
      for (let count = 0; reader.left >= 3; count++) {
        const [type, length] = [reader.u8(), reader.u16()];
        if (length > reader.left) return false;
        if (type === 0x42 && count > 0 && length === 2) return reader.u16() === 0xffff;
        reader.at += length;
      }
      return false;
    },
  ),

  bug(
    "a signature and a trailer",
    bytes,
    () => Uint8Array.of(...ascii("OggS"), 0, 6, 1, 2, 3, 4, 5, 6, 0x3b),
    (data) =>
      String.fromCharCode(...data.subarray(0, 4)) === "OggS" && data[5] > 5 &&
      data[4] * 256 + data[5] === data.length - 7 && data.at(-1) === 0x3b,
  ),

  bug("named groups", string(), () => "OPS-404 [urgent]", (title) => {
    const { project, number, tag } = TICKET.exec(title)?.groups ?? {};
    return project === "OPS" && +number === 404 && tag === "urgent";
  }),

  bug(
    "an order that is refunded twice",
    array(Gen.elements(EVENTS)),
    () => ["checkout", "confirm", "pay", "ship", "deliver", "return", "refund", "refund"],
    (events) =>
      events.reduce((state, event) => ORDER[state]?.[event] ?? "cart", "cart") === "refunded twice",
  ),

  bug(
    "a stack machine",
    array(struct({ op: Gen.elements(["push", "add", "dup", "jump", "pop"]), arg: int() })),
    () => [["push", 4242], ["dup", 0], ["add", 0], ["jump", 77]].map(([op, arg]) => ({ op, arg })),
    (program) => {
      const stack: number[] = [];
      let hasAdded = false;
      for (const { op, arg } of program) {
        if (op === "push") stack.push(arg);
        else if (stack.length === 0) return false;
        else if (op === "dup") stack.push(stack.at(-1)!);
        else if (op === "pop") stack.pop();
        else if (op === "jump") return hasAdded && arg === 77 && stack.pop() === 8484;
        else if (stack.length > 1) hasAdded = stack.push(stack.pop()! + stack.pop()!) > 0;
      }
      return false;
    },
  ),

  bug(
    "a chain of eight numbers",
    array(int()),
    () => [17, 52, 157, 472, 1417, 4252, 12757, 38272],
    (
      numbers,
    ) => {
      let [expected, matched] = [17, 0];
      for (const number of numbers) {
        if (number !== expected) break;
        expected = 3 * number + 1;
        matched++;
      }
      return matched >= 8;
    },
  ),

  bug(
    "a dialogue of five lines",
    array(string()),
    () => ["HELO a", "MAIL FROM:", "RCPT TO:", "DATA", "."],
    (lines) => {
      const steps = ["HELO ", "MAIL FROM:", "RCPT TO:", "DATA", "."];
      let step = 0;
      for (const line of lines) {
        step = line.startsWith(steps[step]) ? step + 1 : 0;
        if (step === steps.length) return true;
      }
      return false;
    },
  ),
];
