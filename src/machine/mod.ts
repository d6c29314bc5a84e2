/**
 * Stateful tests: commands are run on a system, and checked against a model of it.
 *
 * @example
 * ```ts
 * import { Gen, Machine, Property } from "@whittle/check";
 *
 * const log = Machine.make({ initial: 0, setup: (): string[] => [] }).pipe(
 *   Machine.command("add", {
 *     input: () => Gen.string(),
 *     run: (lines, line) => lines.push(line),
 *     check: (count, _line, length) => length === count + 1,
 *     next: (count) => count + 1,
 *   }),
 * );
 * Property.assertSync(Machine.sequential(log));
 * ```
 *
 * @module
 */
export type { MachineStep as Step } from "./call.ts";
export { type Command, command, invariant, type Machine, make, type Options } from "./machine.ts";
export { parallel, type ParallelOptions } from "./parallel/parallel.ts";
export { sequential } from "./sequential.ts";
