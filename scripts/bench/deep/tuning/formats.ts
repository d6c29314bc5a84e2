/** Deep bugs behind the rules of small formats and protocols. */
// deno-lint-ignore-file no-explicit-any

import { Gen } from "../../../../mod.ts";
import { bug, type DeepBug } from "../bug.ts";

const { array, int, string, tuple } = Gen;
const bytes = Gen.typedArray(Uint8Array);

const RESERVED = new Set(["yield", "await", "enum"]);

export const formats: DeepBug[] = [
  bug(
    "a rectangle's area",
    tuple(int(), int()),
    () => [1920, 1080],
    ([width, height]) => width === 1920 && width * height === 2073600,
  ),

  bug(
    "a ledger that sums to a limit",
    array(int()),
    () => [999990, 1, 2, 3, 3],
    (amounts) =>
      amounts.length >= 5 && amounts.every((amount) => amount > 0) &&
      amounts.reduce((sum, amount) => sum + amount, 0) === 999999,
  ),

  bug("a point in a small town", tuple(Gen.float(), Gen.float()), () => [47.37, 8.54], (
    [latitude, longitude],
  ) => Math.hypot(latitude - 47.37, longitude - 8.54) < 0.05),

  bug(
    "a stay of 400 nights",
    tuple(Gen.date(), Gen.date()),
    () => [
      new Date("2044-01-01"),
      new Date("2045-02-04"),
    ],
    ([from, to]) =>
      from.getUTCFullYear() === 2044 && Math.round((+to - +from) / 86_400_000) === 400,
  ),

  bug("a data URL", string(), () => "data:image/svg;base64,==", (url) => {
    if (url.slice(0, 5) !== "data:") return false;
    const comma = url.indexOf(",");
    if (comma === -1) return false;
    const head = url.slice(5, comma);
    return head.startsWith("image/svg") && head.endsWith(";base64") && url.endsWith("==");
  }),

  bug("an escape in a quoted field", string(), () => '"\\u{}"', (text) => {
    let i = 0;
    if (text[i++] !== '"') return false;
    let isEmptyEscape = false;
    while (i < text.length && text[i] !== '"') {
      if (text[i++] !== "\\") continue;
      if (text[i++] === "u" && text[i++] === "{" && text[i++] === "}") isEmptyEscape = true;
    }
    return isEmptyEscape && text[i] === '"';
  }),

  bug("a reserved word as a name", string(), () => "let enum = 1", (source) => {
    const tokens = source.trim().split(/\s+/);
    return tokens[0] === "let" && RESERVED.has(tokens[1]) && tokens[2] === "=";
  }),

  bug("a JSON-RPC call", Gen.json(), () => ({ jsonrpc: "2.0", method: "shutdown", params: [] }), (
    call: any,
  ) => {
    if (typeof call !== "object" || call === null || call.jsonrpc !== "2.0") return false;
    switch (call.method) {
      case "ping":
        return false;
      case "shutdown":
        return Array.isArray(call.params);
      default:
        return false;
    }
  }),

  bug(
    "two headers in a Map",
    Gen.mapOf(string(), string()),
    () => new Map([["transfer-encoding", "chunked"], ["content-length", "0"]]),
    (headers) => headers.get("transfer-encoding") === "chunked" && headers.has("content-length"),
  ),

  bug("an image header", bytes, () => Uint8Array.of(0x89, 80, 78, 71, 0, 0, 0x12, 0x34, 16), (
    data,
  ) => {
    if (data.length < 9) return false;
    if (![0x89, 0x50, 0x4e, 0x47].every((byte, i) => data[i] === byte)) return false;
    return new DataView(data.buffer).getUint32(4) === 4660 && data[8] === 16;
  }),

  bug("a time pattern", string(), () => "at 23:59:60Z", (text) => {
    const match = text.match(/(\d\d):(\d\d):(\d\d)Z/);
    if (!match) return false;
    const [hours, minutes, seconds] = match.slice(1).map(Number);
    return hours === 23 && minutes === 59 && seconds === 60;
  }),

  bug(
    "a handshake",
    array(Gen.struct({ kind: Gen.elements(["syn", "ack", "data", "fin", "rst"]), seq: int() })),
    () =>
      [["syn", 7], ["ack", 8], ["data", 9], ["data", 10], ["fin", 11], ["data", 12]]
        .map(([kind, seq]) => ({ kind, seq })),
    (packets) => {
      let [state, next, received] = ["closed", 0, 0];
      for (const { kind, seq } of packets) {
        if (state === "closed" && kind === "syn") [state, next] = ["half open", seq + 1];
        else if (kind === "rst" || seq !== next++) [state, received] = ["closed", 0];
        else if (state === "half open" && kind === "ack") state = "open";
        else if (state === "open" && kind === "data") received++;
        else if (state === "open" && kind === "fin" && received >= 2) state = "closing";
        else if (state === "closing" && kind === "data") return true;
      }
      return false;
    },
  ),
];
