/** Names a point in the user's code, for a report. @module */
import * as Option from "effect/Option";
import type * as Tracer from "effect/Tracer";
import { framesOf } from "../report/stack.ts";
import { escapeLine } from "../value/escape.ts";

/** How many of the innermost spans are named. */
const DEPTH = 2;

/** Such as "transfer > debit". Safe to print, and empty where there is no span. */
export function activityOf(span: Tracer.AnySpan | undefined): string {
  const names: Array<string> = [];
  for (; span?._tag === "Span" && names.length < DEPTH; span = Option.getOrUndefined(span.parent)) {
    names.unshift(escapeLine(String(span.name)));
  }
  return names.join(" > ");
}

/** The user's first frame in a stack trace, such as "src/bank.ts:12:5". Empty if there is none. */
export function locationIn(stack: string | undefined): string {
  const frame = framesOf({ stack: stack ?? "", message: "" }).find(({ isUsers }) => isUsers);
  return escapeLine(frame?.place.split(/[\\/]/).slice(-2).join("/") ?? "");
}
