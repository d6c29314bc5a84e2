/** Reads a legacy refinement as a check. @module */
import * as Duration from "effect/Duration";
import { escape } from "effect/RegExp";
import type { Check, Hints } from "../../checks.ts";
import { menders } from "../../compiler/strings.ts";
import { annotation, nameOf, type NodeOf } from "./ast.ts";

type Refinement = NodeOf<"Refinement">;

/** The refinement's own demand. */
export function checkOf(node: Refinement): Check {
  const name = nameOf(node);
  return {
    name: name === undefined ? "a filter with no name" : `the check "${name}"`,
    hints: hintsOf(node),
    passes: (value) => node.filter(value, {}, node)._tag === "None",
  };
}

/** The last word of the symbol that names a built-in refinement, as in "GreaterThanDate". */
function idOf(node: Refinement): string {
  const id = annotation(node, "SchemaId");
  return typeof id === "symbol" ? id.description?.split("/").at(-1) ?? "" : "";
}

/** The arguments of a built-in refinement. Some are kept under another refinement's symbol. */
const argumentsOf = ({ annotations }: Refinement): Record<string, unknown> =>
  Object.assign(
    {},
    ...Object.getOwnPropertySymbols(annotations)
      .filter(({ description = "" }) => /^@?effect\/(?!.*annotation\/)/.test(description))
      .map((key) => annotations[key]),
  );

function hintsOf(node: Refinement): Hints {
  const [id, given] = [idOf(node), argumentsOf(node)];
  if (menders.has(id)) return { mend: menders.get(id) };
  if (given.regex instanceof RegExp) return { patterns: [given.regex] };
  // The JSON Schema of these three does not escape the text.
  const literal = (text: unknown, start: string, end: string): Hints => ({
    patterns: [{ source: start + escape(text as string) + end, flags: "" }],
  });
  if (id === "StartsWith") return literal(given.startsWith, "^", "");
  if (id === "EndsWith") return literal(given.endsWith, "", "$");
  if (id === "Includes") return literal(given.includes, "", "");

  const sign = /^(Non)?(Positive|Negative)BigDecimal$/.exec(id);
  if (sign !== null) {
    const [zero, open] = [{ value: 0n, scale: 0 }, sign[1] === undefined];
    return (sign[2] === "Positive") === open
      ? { minimum: zero, exclusiveMinimum: open }
      : { maximum: zero, exclusiveMaximum: open };
  }
  if (/(Bigint|Date|Duration|BigDecimal)$/i.test(id)) {
    const read = id.endsWith("Duration") ? durationOf : (bound: unknown) => bound;
    const open = /Than(?!OrEqual)/.test(id);
    const [minimum, maximum] = [read(given.min ?? given.minimum), read(given.max ?? given.maximum)];
    return { minimum, maximum, exclusiveMinimum: open, exclusiveMaximum: open };
  }
  return fromKeywords(Object(annotation(node, "JSONSchema")));
}

/** An old `Duration` as one of ours. The other kinds of input have not changed. */
function durationOf(bound: unknown): unknown {
  const { _tag, millis, nanos } = Object(Object(bound).value);
  return _tag === undefined ? bound : millis ?? nanos ?? Duration.infinity;
}

function fromKeywords(keywords: Record<string, unknown>): Hints {
  const number = (name: string) => typeof keywords[name] === "number" ? keywords[name] : undefined;
  const { type, pattern, uniqueItems } = keywords;
  return {
    minimum: number("exclusiveMinimum") ?? number("minimum"),
    maximum: number("exclusiveMaximum") ?? number("maximum"),
    exclusiveMinimum: number("exclusiveMinimum") !== undefined,
    exclusiveMaximum: number("exclusiveMaximum") !== undefined,
    number: type === "integer" ? type : undefined,
    multipleOf: number("multipleOf"),
    minLength: number("minLength") ?? number("minItems"),
    maxLength: number("maxLength") ?? number("maxItems"),
    minProperties: number("minProperties"),
    maxProperties: number("maxProperties"),
    patterns: typeof pattern === "string" ? [{ source: pattern, flags: "" }] : undefined,
    uniqueBy: uniqueItems === true ? (element) => element : undefined,
  };
}
