/** The text of an error: its message, its diff, the user's frames, its causes and spans. @module */
import * as Cause from "effect/Cause";
import * as Context from "effect/Context";
import { escapeLine, escapeMessage } from "../value/escape.ts";
import { print } from "../value/print.ts";
import { isObject } from "../value/properties.ts";
import { differences, missing, type Path } from "./differences.ts";
import { framesOf, printFrame } from "./stack.ts";
import { lines } from "./text.ts";
import { chainOf, fieldOf, hasField, type Thrown } from "./thrown.ts";

const MAX_MESSAGE = 8000;
/** The most frames, spans, differences, causes and failures that are shown, of each. */
const SHOWN = 5;

/** An assertion library may have coloured its message, whatever the report is written to. */
// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

/** The name and the message, safe to print. */
export function headOf({ value, isError, name, message }: Thrown): string {
  if (!isError || message === "") return print(value);
  const text = message.replace(COLOUR, "").trimEnd();
  const left = text.length - MAX_MESSAGE;
  const shown = left > 0 ? `${text.slice(0, MAX_MESSAGE)}... ${left} more characters` : text;
  return escapeMessage(`${name || "Error"}: ${shown}`);
}

/** The path as JavaScript, such as `.items[0]`. */
export const printPath = (path: Path): string =>
  path.map((key) =>
    typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${print(key)}]`
  ).join("");

/** Where `actual` and `expected` differ, unless the message has shown that. */
function diffOf({ value, isError, message }: Thrown): string {
  if (!isError || !hasField(value, "actual") || !hasField(value, "expected")) return "";
  const [actual, expected] = [fieldOf(value, "actual"), fieldOf(value, "expected")];
  const isPlain = (side: unknown): boolean =>
    typeof side === "boolean" || (!isObject(side) && message.includes(String(side)));
  if (/^\S*[-+] /m.test(message) || (isPlain(actual) && isPlain(expected))) return "";
  const rows: Array<string> = [];
  const row = (name: string, path: Path, side: unknown): string =>
    `${name}${printPath(path)}${side === missing ? " is missing" : `: ${print(side)}`}`;
  for (const { path, left, right } of differences(actual, expected)) {
    if (rows.length === SHOWN) return lines(...rows, "... and more differences");
    rows.push(lines(row("+ actual", path, left), row("- expected", path, right)));
  }
  return lines(...rows);
}

function userFrames(thrown: Thrown): string {
  const frames = framesOf(thrown).filter(({ isUsers }) => isUsers);
  const rows = frames.map(printFrame);
  return lines(...[...new Set(rows)].slice(0, SHOWN).map(escapeLine));
}

function describeChain(error: unknown): string {
  const links = chainOf(error).slice(0, SHOWN);
  return links.map((link) => lines(headOf(link), diffOf(link), userFrames(link)))
    .join("\nCaused by ");
}

function spansOf(reason: Cause.Reason<unknown>): string {
  const rows: Array<string> = [];
  let span = Context.getOrUndefined(Cause.reasonAnnotations(reason), Cause.StackTrace);
  for (; span !== undefined && rows.length < SHOWN; span = span.parent) {
    const [frame] = framesOf({ stack: ` ${span.stack() ?? ""}`, message: "" });
    rows.push(escapeLine(`    in span ${span.name}${frame ? ` (${frame.place})` : ""}`));
  }
  return lines(...rows);
}

/** All of an Effect's `cause` is shown: a finalizer may have died after the failure. */
export function describeError(error: unknown, cause?: Cause.Cause<unknown>): string {
  const texts = (cause?.reasons ?? []).flatMap((reason) => {
    if (reason._tag === "Interrupt") return [];
    const value = reason._tag === "Fail" ? reason.error : reason.defect;
    return [lines(describeChain(value), spansOf(reason))];
  });
  return texts.slice(0, SHOWN).join("\nAlso ") || describeChain(error);
}
