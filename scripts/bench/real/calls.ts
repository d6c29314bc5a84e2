/** Histories of method calls, for properties that compare a collection with a model. */

import { array, map, oneOf, type Shape, tuple } from "../shape.ts";
import type { Untyped } from "./bug.ts";

export class Call {
  constructor(readonly method: string, readonly args: Untyped[]) {}
}

export const call = (method: string, ...args: unknown[]): Call => new Call(method, args);

/** An array of the default length, of calls to any of the methods with the given arguments. */
export const calls = (methods: Record<string, Shape[]>): Shape<Call[]> =>
  array(oneOf(
    ...Object.entries(methods)
      .map(([method, args]) => map(tuple(...args), (values) => new Call(method, values))),
  ));
