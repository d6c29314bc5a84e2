/** Deep bugs whose conditions are written with less usual idioms. */
// deno-lint-ignore-file no-explicit-any

import { Gen } from "../../../../mod.ts";
import { bug, type DeepBug } from "../bug.ts";

const { array, int, string, struct, tuple } = Gen;
const bytes = Gen.typedArray(Uint8Array);

function startsAt(data: Uint8Array, offset: number, ...expected: number[]): boolean {
  return expected.every((byte, i) => data[offset + i] === byte);
}

function keyValues(text: string): Record<string, string> {
  const pairs = text.split(";").map((pair) => pair.trim().split("="));
  return Object.fromEntries(pairs);
}

const SIZES = new Map([["KiB", 10], ["MiB", 20], ["PiB", 50]]);
const ROLES = new Map([[1001, "guest"], [48813, "auditor"], [73021, "owner"]]);
const VERBS = ["insert", "update", "truncate", "select"];

class Vending {
  credit = 0;
  mode = "idle";
  sold = 0;
  press(button: string, amount: number): void {
    switch (`${this.mode} ${button}`) {
      case "idle coin":
      case "paying coin":
        this.credit += amount;
        this.mode = "paying";
        break;
      case "paying select":
        this.mode = this.credit === 275 ? "vending" : "idle";
        break;
      case "vending take":
        [this.mode, this.credit] = ["idle", 0];
        this.sold++;
        break;
      default:
        this.mode = "broken";
    }
  }
}

export const idioms: DeepBug[] = [
  bug("a port and a hashed id", tuple(int(), int()), () => [27017, 40503], ([port, id]) => {
    switch (port) {
      case 5432:
      case 6379:
        return false;
      case 27017:
        return Math.imul(id, 31) + 7 === 1255600;
    }
    return false;
  }),

  bug("a digit sum and a remainder", int(), () => 7654321, (n) => {
    return n > 7_000_000 && n < 8_000_000 && n % 1000 === 321 &&
      Math.floor(n / 1000) % 1000 === 654;
  }),

  bug("a rate after tax", tuple(Gen.float(), Gen.float()), () => [1000, 0.0725], ([net, rate]) => {
    if (!(rate > 0.07 && rate < 0.075)) return false;
    return Math.round(net * (1 + rate) * 100) === 107250;
  }),

  bug("a square root", Gen.float(), () => 1522756, (x) => Math.abs(Math.sqrt(x) - 1234) < 0.001),

  bug("the last second of a year", Gen.date(), () => new Date("2038-12-31T23:59:59Z"), (date) => {
    const next = new Date(+date + 1000);
    return next.getUTCFullYear() === 2039 && date.getUTCFullYear() === 2038;
  }),

  bug("a Unix time", Gen.date(), () => new Date(1234567890_000), (date) => {
    return Math.floor(date.valueOf() / 1000).toString() === "1234567890";
  }),

  bug("a Pythagorean step", tuple(int(), int(), int()), () => [1000, 1337, 2337], ([a, b, c]) => {
    return a >= 1000 && b - a === 337 && c === a + b;
  }),

  bug(
    "an index into a sorted list",
    tuple(array(int()), int()),
    () => [[1, 2, 3, 4, 5, 6, 5006], 5006],
    ([items, key]) =>
      items.length > 6 && items.every((item, i) => i === 0 || items[i - 1] < item) &&
      items.indexOf(key) === 6 && key - items[5] === 5000,
  ),

  bug("a cookie", string(), () => "SameSite=None; Max-Age=-1", (header) => {
    const cookie = keyValues(header);
    return cookie.SameSite === "None" && Number(cookie["Max-Age"]) < 0;
  }),

  bug("a statement", string(), () => "truncate table users cascade", (sql) => {
    const [verb, ...words] = sql.toLowerCase().split(" ").filter(Boolean);
    if (VERBS.indexOf(verb) !== 2 || words.shift() !== "table") return false;
    return words.length === 2 && words.pop() === "cascade";
  }),

  bug("a path that climbs", string(), () => "/static/%2e%2e/x.pem", (path) => {
    if (path.substr(0, 8) != "/static/") return false;
    const decoded = path.replace(/%2e/gi, ".");
    return !path.includes("..") && decoded.includes("/../") && decoded.slice(-4) === ".pem";
  }),

  bug("an entity scanned by hand", string(), () => "&#x1F600;", (text) => {
    for (let i = 0; i < text.length; i++) {
      if (text.charAt(i) !== "&" || text.charAt(i + 1) !== "#" || text.charAt(i + 2) !== "x") {
        continue;
      }
      let [code, at] = [0, i + 3];
      for (let digit; (digit = "0123456789ABCDEF".indexOf(text[at])) >= 0; at++) {
        code = code * 16 + digit;
      }
      if (text[at] === ";" && code > 0xffff && code <= 0x10ffff) return true;
    }
    return false;
  }),

  bug("a third column in quotes", string(), () => ',,"a""b"\n', (row) => {
    let [column, isQuoted, hasEscape] = [0, false, false];
    for (let i = 0; i < row.length; i++) {
      const code = row.charCodeAt(i);
      if (code === 34 && isQuoted && row.charCodeAt(i + 1) === 34) hasEscape = column === 2, i++;
      else if (code === 34) isQuoted = !isQuoted;
      else if (code === 44 && !isQuoted) column++;
      else if (code === 10 && !isQuoted) return hasEscape;
    }
    return false;
  }),

  bug("a polygon", Gen.json(), () => ({
    type: "Feature",
    geometry: { type: "Polygon", coordinates: [] },
  }), (value: any) => {
    if (!value || value["type"] !== "Feature" || !("geometry" in value)) return false;
    const shape = value.geometry;
    return shape != null && shape.type === "Polygon" && shape.coordinates instanceof Array;
  }),

  bug("an operator at any depth", Gen.json(), () => ({ $or: [{ $where: "sleep" }] }), (query) => {
    const visit = (node: any, isInside: boolean): boolean =>
      typeof node === "object" && node !== null &&
      Object.entries(node).some(([key, value]) =>
        key === "$where" && isInside ? value === "sleep" : visit(value, isInside || key === "$or")
      );
    return visit(query, false);
  }),

  bug("a size with a unit", string(), () => "8193PiB", (text) => {
    const shift = SIZES.get(text.slice(-3));
    return shift !== undefined && shift > 40 && Number(text.slice(0, -3)) === 8193;
  }),

  bug("a role by its number", struct({ user: int(), claim: string() }), () => ({
    user: 73021,
    claim: "role:owner",
  }), ({ user, claim }) => ROLES.has(user) && user > 50000 && claim === "role:" + ROLES.get(user)),

  bug(
    "a frame with a long length",
    bytes,
    () => Uint8Array.of(0x82, 0xfe, 0, 3, 1, 2, 3, 4, 9, 9, 9),
    (frame) => {
      if ((frame[0] & 0x0f) !== 2 || !(frame[0] & 0x80) || (frame[1] & 0x7f) !== 126) return false;
      const length = (frame[2] << 8) + frame[3];
      return length > 2 && frame.length === (frame[1] & 0x80 ? 8 : 4) + length;
    },
  ),

  bug(
    "an archive entry",
    bytes,
    () => Uint8Array.of(0x50, 0x4b, 3, 4, 3, 0, 0, 0, 46, 46, 47),
    (data) => {
      if (data.length < 8 || !startsAt(data, 0, 0x50, 0x4b, 3, 4)) return false;
      const length = new DataView(data.buffer, data.byteOffset).getUint32(4, true);
      if (8 + length > data.length) return false;
      return new TextDecoder().decode(data.subarray(8, 8 + length)).startsWith("../");
    },
  ),

  bug("an address and a mask", string(), () => "10.0.0.255/31", (text) => {
    const parts = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})\/(\d\d?)$/.exec(text);
    return parts !== null && parts[1] === "10" && parseInt(parts[4]) === 255 && parts[5] === "31";
  }),

  bug("two patterns at once", string(), () => "Bearer ey.ab.", (header) => {
    return /^Bearer\s/.test(header) && /\bey\w*\.\w+\.$/.test(header);
  }),

  bug(
    "a vending machine that sells twice",
    array(tuple(Gen.elements(["coin", "select", "take", "cancel"]), int())),
    () => [0, 1].flatMap(() => [["coin", 275], ["select", 0], ["take", 0]]),
    (presses) => {
      const machine = new Vending();
      for (const [button, amount] of presses) machine.press(button, amount);
      return machine.sold >= 2;
    },
  ),

  bug("a knock on six ports", array(int()), () => [7000, 8123, 9001, 7000, 443, 31337], (ports) => {
    const sequence = [7000, 8123, 9001, 7000, 443, 31337];
    const step = (at: number, port: number) => at === 6 ? 6 : sequence[at] === port ? at + 1 : 0;
    return ports.reduce(step, 0) === 6;
  }),

  bug("a walk through a maze", string(), () => "ddrruurrdd", (moves) => {
    const maze = [".#...", ".#.#.", "...#*"];
    let [x, y] = [0, 0];
    for (const move of moves) {
      if (move === "d") y++;
      else if (move === "u") y--;
      else if (move === "r") x++;
      else if (move === "l") x--;
      else return false;
      const cell = maze[y]?.[x];
      if (cell !== ".") return cell === "*";
    }
    return false;
  }),
];
