/** What the benchmark records about a bug that a published package had and then fixed. */

import type { Shape } from "../shape.ts";
import type { Defaults } from "./defaults.ts";

/** What `require` gives for a package. The packages are not there when types are checked. */
// deno-lint-ignore no-explicit-any
export type Untyped = any;

export interface RealBug<A = Untyped> {
  /** The package's name, a colon, and the symptom. */
  readonly name: string;
  readonly package: string;
  /** A release with the bug. */
  readonly old: string;
  /** A release soon after it, with the fix. */
  readonly fixed: string;
  /** Loads a release that needs more than its main file. `require` takes a path inside it. */
  readonly load?: (require: (path: string) => Untyped) => Untyped;
  readonly input: (defaults: Defaults) => Shape<A>;
  /** The property, given either release. To throw is to fail. */
  readonly holds: (release: Untyped, value: A) => boolean;
  /** The smallest known input that the old release fails and the fixed release passes. */
  readonly witness: A;
}

/** A property that a user would write without knowing of any bug. */
export type Law<A> = Pick<RealBug<A>, "load" | "input" | "holds">;

export const law = <A>(input: Law<A>["input"], holds: Law<A>["holds"]): Law<A> => ({
  input,
  holds,
});

export const bug = <A>(
  name: string,
  [old, fixed]: [old: string, fixed: string],
  property: Law<A>,
  witness: NoInfer<A>,
): RealBug => ({ name, package: name.split(":")[0], old, fixed, ...property, witness });
