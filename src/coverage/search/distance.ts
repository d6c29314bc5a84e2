/** How far a comparison was from going the other way. @module */
import type { Literal } from "../outline.ts";

/** These two are above the distance of any two values of one type. */
const [OTHER_TYPE, MISSING] = [2 ** 40, 2 ** 41];

/** The result of a comparison, as `==` gives it for every kind of equality. */
export function outcomeOf(operator: string, a: Literal, b: Literal): boolean {
  switch (operator) {
    case "<":
    case ">=":
      return a < b;
    case ">":
    case "<=":
      return a > b;
    default:
      return a === b;
  }
}

/**
 * Lower is closer. It is about the number of binary digits in the difference of two numbers, and
 * for two texts the number of characters after their common prefix. `raw` is the operand as it was.
 */
export function distance(a: Literal | undefined, b: Literal, raw: unknown): number {
  if (typeof a !== typeof b || a !== a) return raw === undefined ? MISSING : OTHER_TYPE;
  if (typeof a !== "string") {
    const difference = Math.abs(Number((a as number) - (b as number)));
    // Small differences count in full, since a counter comes closer by one at a time.
    if (difference <= 64) return difference < 1 ? difference ** (1 / 16) : difference;
    return difference < Infinity ? 58 + Math.ceil(Math.log2(difference)) : OTHER_TYPE - 1;
  }
  const other = b as string;
  let common = 0;
  while (common < a.length && a.charCodeAt(common) === other.charCodeAt(common)) common++;
  return other.length - common + Math.abs(a.length - other.length) / 1024;
}
