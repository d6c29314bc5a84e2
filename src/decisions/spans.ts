/** What a fiber is doing, in the words of its spans. @module */
import * as Option from "effect/Option";
import type * as Tracer from "effect/Tracer";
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
