import type { Gen } from "../../../mod.ts";

/** A function whose bug lies behind conditions that blind generation almost never meets. */
export interface DeepBug {
  readonly name: string;
  readonly input: Gen.Gen<unknown>;
  /** An input that reaches the bug. The search is not given it. */
  readonly witness: unknown;
  readonly reaches: (input: unknown) => boolean;
}

/**
 * The witness is given as a function that no case calls, because the literals at the
 * top of a file would be in the search's dictionary.
 */
export const bug = <A>(
  name: string,
  input: Gen.Gen<A>,
  witness: () => unknown,
  reaches: (input: A) => boolean,
): DeepBug => ({
  name,
  input,
  get witness() {
    return witness();
  },
  reaches: reaches as DeepBug["reaches"],
});
