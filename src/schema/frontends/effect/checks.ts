/** Reads the checks of an `effect/Schema` node. @module */
import type * as Schema from "effect/Schema";
import type * as SchemaAST from "effect/SchemaAST";
import { type Check, type Checks, countOf, type Hints, MEASURES } from "../../checks.ts";
import { menders } from "../../compiler/strings.ts";
import { namedFormat } from "./addresses.ts";

type Constraint = Schema.Annotations.ToArbitrary.FilterConstraint;

/** A node's checks, with those inside groups. A group follows its members. */
export const filtersOf = (
  { checks = [] }: { readonly checks?: ReadonlyArray<SchemaAST.Check<never>> | undefined },
): Array<SchemaAST.Check<never>> =>
  checks.flatMap((check) => check._tag === "Filter" ? [check] : [...filtersOf(check), check]);

/** A node's checks. A group only gives hints, since its members do the testing. */
export const checksOf = (ast: SchemaAST.AST): Checks =>
  filtersOf(ast).filter((check) =>
    check._tag === "Filter" || check.annotations?.arbitraryConstraint
  )
    .map((check): Check => {
      const { expected, title, identifier, message, description } = check.annotations ?? {};
      const name = expected ?? title ?? identifier ?? message ?? description;
      return {
        name: name === undefined ? "a filter with no name" : `the check "${name}"`,
        hints: hintsOf(check.annotations ?? {}),
        passes: check._tag === "Filter"
          ? (value) => check.run(value as never, ast, PARSE_OPTIONS) === undefined
          : () => true,
      };
    });

const PARSE_OPTIONS: SchemaAST.ParseOptions = { errors: "first" };

/** Whether the bounds are in the natural order of numbers, bigints or dates, not in a reversed one. */
function isNatural({ order, minimum, maximum }: Constraint): boolean {
  if (order === undefined) return true;
  const bound = minimum ?? maximum;
  if (typeof bound === "number") return order(bound, Infinity) <= 0;
  if (typeof bound === "bigint") return order(bound, bound + 1n) < 0;
  return !(bound instanceof Date) || order(bound, new Date(8.64e15)) <= 0;
}

function hintsOf(annotations: Schema.Annotations.Filter): Hints {
  const { arbitraryConstraint: constraint = {}, representation, expected } = annotations;
  const id = representation?.id.replace("effect/schema/is", "") ?? "";
  if (menders.has(id)) return { mend: menders.get(id) };
  if (id === "MultipleOf") {
    return { multipleOf: (representation!.payload as { divisor: number }).divisor };
  }
  const hints = { ...constraint, strings: namedFormat(expected) };
  return isNatural(constraint) ? hints : { ...hints, minimum: undefined, maximum: undefined };
}

/** The checks' hints as one constraint, which is what `toCodecArbitrary` is given. */
export function constraintOf(checks: Checks): Constraint | undefined {
  if (checks.length === 0) return undefined;
  const all = checks.map(({ hints }) => hints as Constraint);
  const merged: Record<string, unknown> = Object.assign({}, ...all, { order: undefined });
  for (const measure of MEASURES) {
    const { min, max } = countOf(checks, measure);
    merged[`min${measure}`] = min > 0 ? min : undefined;
    merged[`max${measure}`] = max < Infinity ? max : undefined;
  }
  const ends = [["minimum", "exclusiveMinimum", 1], ["maximum", "exclusiveMaximum", -1]] as const;
  for (const [end, open, inwards] of ends) {
    const [tightest] = all.filter((one) => one[end] !== undefined)
      .sort((a, b) => inwards * (a.order?.(b[end], a[end]) ?? 0));
    [merged[end], merged[open]] = [tightest?.[end], tightest?.[open]];
  }
  return merged;
}
