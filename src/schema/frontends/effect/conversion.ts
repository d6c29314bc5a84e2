/** Shapes whose values go through one of Effect's parsers. @module */
import * as Schema from "effect/Schema";
import * as SchemaIssue from "effect/SchemaIssue";
import { print } from "../../../value/print.ts";
import type { ConvertedShape, Shape } from "../../shape.ts";

/** What `convert` makes of the values that it accepts. `problem` describes finding none. */
export const parsed = (
  from: Shape,
  convert: ConvertedShape["convert"],
  problem: string,
): Shape => ({
  kind: "converted",
  from,
  convert,
  reason: (error) => `${problem}: ${explain(error)}`,
});

function explain(error: unknown): string {
  const text = SchemaIssue.isIssue(error)
    ? new Schema.SchemaError(error).message
    : error instanceof Error
    ? error.message
    : error;
  return print(typeof text === "string" ? text.replace(/\s*\n\s*/g, " ") : text);
}
