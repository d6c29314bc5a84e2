/** A machine without its types, as the code that runs it sees it. @module */
import type { AnyGen } from "../gen/core.ts";
import type { WatchedFilter } from "../gen/runtime/filter_log.ts";
import type { Case } from "../property/run/case.ts";
import type { Assertion } from "./assertion.ts";

/** A command, with its defaults filled in. */
export interface NamedCommand {
  readonly name: string;
  /** Such as `The command "pop"`. Quoting the name at every step would be slow. */
  readonly title: string;
  readonly weight: number;
  readonly when: ((model: unknown) => unknown) | undefined;
  readonly input: ((model: unknown) => AnyGen) | undefined;
  readonly run: (system: unknown, input: unknown, t: Case) => unknown;
  readonly check: ((model: unknown, input: unknown, output: unknown) => unknown) | undefined;
  readonly next: ((model: unknown, input: unknown, output: unknown) => unknown) | undefined;
  readonly assertion: Assertion;
  /** Makes the check warn if `when` never let the command run. */
  readonly guard: WatchedFilter | undefined;
}

export interface Invariant {
  readonly name: string;
  readonly holds: (model: unknown, system: unknown) => unknown;
  readonly assertion: Assertion;
}

export interface Definition {
  readonly initial: unknown;
  readonly setup: () => unknown;
  readonly teardown: ((system: unknown) => unknown) | undefined;
  readonly commands: ReadonlyArray<NamedCommand>;
  readonly invariants: ReadonlyArray<Invariant>;
}
